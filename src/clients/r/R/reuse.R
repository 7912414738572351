# A fit in place of a model: what it brings to the call, and the warnings where the call is not what it was fitted for.

# A fit's model describes one transform and one mean, and would be wrong for another, so the fit brings its options along.
with_fit_options <- function(fields) {
  fit <- fields[["model"]]
  if (!inherits(fit, "spartan_fit")) return(fields)
  fields$model <- fit$model
  if (is.null(fields[["data"]])) return(fields)
  options <- attr(fit, "options")
  if (is_spatial(fields$data) && !is.null(fields$data$crs)) options$dataCrs <- NULL
  c(fields, options[setdiff(names(options), names(fields))])
}

# What a model of these data describes. The `column` is NULL where only the service can tell it.
subject_of <- function(fields, crs) {
  column <- fields[["valueColumn"]] %||% if (any(is_named(names(table_of(fields[["data"]])), "value"))) "value"
  list(column = column, transform = fields[["dataTransform"]], lambda = fields[["lambda"]], crs = crs)
}

# As it would be written in a formula. For the model, I(log(zinc)) is the same as log(zinc).
response_label <- function(subject, column = subject$column) {
  column <- sub("^I\\((.*)\\)$", "\\1", column %||% "value")
  if (is.null(subject$transform)) column else sprintf("%s(%s)", subject$transform, toString(c(column, subject$lambda)))
}

warn_of_unlike_fit <- function(fit, fields, crs) {
  fitted <- attr(fit, "subject")
  has_data <- !is.null(fields[["data"]])
  if (has_data) warn_of_other_response(fitted, subject_of(fields, crs))
  if (!has_data) {
    warn(paste0(
      "A fit holds no data, so this is a field of the residuals of ", response_label(fitted), ", with no trend or back-transform, and it ",
      "honours no measurement. Give the measurements as data = ..., beside the targets; or give fit$model if this is meant."
    ))
  }
  if (is.null(fitted$crs) || is.null(crs)) return()
  units <- c(length_unit(fitted$crs, has_data = TRUE), length_unit(crs, has_data))
  if (units[1] != units[2]) {
    warn(sprintf("The fit's unit of length is the %s, from %s, but here it is the %s, in %s. Use the fit's system, or fit again.",
                 units[1], crs_label(fitted$crs), units[2], crs_label(crs)))
  }
}

warn_of_other_response <- function(fitted, used) {
  labels <- c(response_label(fitted, fitted$column %||% used$column), response_label(used, used$column %||% fitted$column))
  if (!is_named(labels[1], labels[2])) {
    warn(sprintf("The fit describes %s, but this call applies it to %s. Fit again, or give fit$model if this is meant.",
                 labels[1], labels[2]))
  }
}

length_unit <- function(crs, has_data) {
  if (crs == lon_lat) return(if (has_data) "metre" else "degree")
  if (crs == "EPSG:3857") return("stretched metre of Web Mercator")
  # Without sf, or for a code that PROJ does not know, a system's unit is like no other.
  tryCatch(sf::st_crs(crs)$units_gdal, error = function(failure) NULL) %||% paste("unit of", crs)
}
