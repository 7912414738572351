# Encodes a route's fields as an HTTP request, with its large input in the most compact form that the route takes.

unused_raster <- "raster has no effect on this request."

ask <- function(client, route, format, fields, progress = NULL) {
  refuse(fields, c("format", "dtype"), "spartan_download() gives other formats")
  # These routes are given the map's options. If the data have the covariates too, its raster goes unread, which is no fault.
  precedes_map <- route %in% c("fit", "cross-validation") || (route == "variogram" && !is.null(fields[["driftColumns"]]))
  send(client, encode(route, c(fields, format = format)), progress, expected = if (precedes_map) unused_raster)
}

encode <- function(route, fields) {
  fields <- lift_measurement_error(route, with_dataset_names(in_service_names(fields)))
  path <- paste0("/v1/", route)
  if (startsWith(route, "tiles/")) return(encode_tile(path, fields))
  for (name in intersect(c("lags", "wavenumbers"), names(fields))) {
    body <- as_npy(as_numbers(fields[[name]], name))
    return(list(path = with_query(path, fields[names(fields) != name]), body = body, type = "application/x-npy"))
  }

  factors <- factors_in(fields[["data"]], unlist(fields[["driftColumns"]]))
  if (length(factors) > 0) fields[["categoryColumns"]] <- union(unlist(fields[["categoryColumns"]]), factors)
  named <- named_columns(fields)
  fields[["points"]] <- columns_of(fields[["points"]], named) %||% fields[["points"]]
  columns <- columns_of(fields[["data"]], c(named, value_candidates(fields)))
  if (any(vapply(fields, is_part, TRUE))) {
    fields[["data"]] <- as_csv(columns) %||% columns %||% fields[["data"]]
    form <- Map(function(value, name) if (is_part(value)) value else field_text(value, name), fields, names(fields))
    return(list(path = path, form = form))
  }
  # Points and polygons can be too many for a query.
  csv <- if (!any(c("points", "areas") %in% names(fields)) && !is.list(fields[["mask"]])) as_csv(columns)
  if (!is.null(csv)) {
    return(list(path = with_query(path, fields[names(fields) != "data"]), body = charToRaw(csv), type = "text/csv; charset=utf-8"))
  }
  fields[["data"]] <- columns %||% fields[["data"]]
  list(path = path, body = charToRaw(enc2utf8(as_json(fields))), type = "application/json")
}

# A tile is its URL alone, so that a web map can ask for it.
encode_tile <- function(path, fields) {
  for (name in union(intersect("data", names(fields)), names(Filter(is_part, fields)))) {
    stop(sprintf("For tiles, %s must be one of the service's own files: spartan_dataset(name).", name), call. = FALSE)
  }
  list(path = with_query(path, fields))
}

# Refuses fields that would change an answer's shape behind the function that reads it.
refuse <- function(fields, names, advice) {
  for (name in intersect(tolower(names(fields)), names)) stop(sprintf("%s cannot be given here: %s.", name, advice), call. = FALSE)
}

# The fields that are not NULL, under the service's camelCase names. Tables keep their columns' names.
in_service_names <- function(fields) {
  fields <- camel_cased(fields)
  if (inherits(fields[["model"]], "spartan_fit")) fields$model <- fields$model$model
  groups <- intersect(names(fields), c("model", "grid", "anisotropy"))
  fields[groups] <- lapply(fields[groups], in_service_names)
  if (!is.null(fields[["components"]])) fields[["components"]] <- lapply(unname(fields[["components"]]), in_service_names)
  fields
}

camel_cased <- function(fields) {
  fields <- Filter(Negate(is.null), as.list(fields))
  if (sum(nzchar(names(fields))) < length(fields)) stop("Every option, and every field of a model or grid, needs a name.", call. = FALSE)
  names(fields) <- gsub("_(\\w)", "\\U\\1", names(fields), perl = TRUE)
  if (anyDuplicated(names(fields))) stop(names(fields)[anyDuplicated(names(fields))], " is given twice.", call. = FALSE)
  if (inherits(fields[["model"]], "variogramModel")) stop("Convert a gstat model with spartan_from_vgm().", call. = FALSE)
  fields
}

# gstat keeps the measurement error in the model, and the service beside it.
lift_measurement_error <- function(route, fields) {
  error <- fields[["model"]][["measurementError"]]
  if (is.null(error)) return(fields)
  fields[["model"]][["measurementError"]] <- NULL
  kriges_tiles <- startsWith(route, "tiles/") && !is.null(fields[["dataset"]])
  takes_error <- kriges_tiles || route %in% c("kriging", "cross-validation", "fields", "fit")
  if (takes_error) return(in_service_names(c(fields, measurementError = error)))
  warn("model$measurement_error has no effect on this request.")
  fields
}

with_query <- function(path, fields) {
  texts <- vapply(names(fields), function(name) field_text(fields[[name]], name), "")
  paste0(path, "?", paste0(curl::curl_escape(names(fields)), "=", curl::curl_escape(texts), collapse = "&"))
}

# A field as a query or a form holds it.
field_text <- function(value, name) {
  # A bare name would be split at any comma.
  if (name %in% c("driftColumns", "categoryColumns")) value <- as.list(unname(value))
  enc2utf8(if (is.character(value) && length(value) == 1) value else as_json(value))
}
