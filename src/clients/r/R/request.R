# Encodes a route's fields as an HTTP request, with its large input in the most compact form that the route takes.

ask <- function(client, route, format, fields, progress = NULL) {
  refuse(fields, c("format", "dtype"), "spartan_download() gives other formats")
  send(client, encode(route, c(fields, format = format)), progress)
}

encode <- function(route, fields) {
  fields <- lift_measurement_error(route, renamed(fields))
  path <- paste0("/v1/", route)
  if (startsWith(route, "tiles/")) return(list(path = with_query(path, fields)))
  for (name in intersect(c("lags", "wavenumbers"), names(fields))) {
    body <- as_npy(as_numbers(fields[[name]], name))
    return(list(path = with_query(path, fields[names(fields) != name]), body = body, type = "application/x-npy"))
  }

  factors <- factors_in(fields[["data"]], unlist(fields[["driftColumns"]]))
  if (length(factors) > 0) fields[["categoryColumns"]] <- union(unlist(fields[["categoryColumns"]]), factors)
  named <- unlist(fields[grepl("columns?$", names(fields), ignore.case = TRUE)])
  fields[["points"]] <- columns_of(fields[["points"]], named) %||% fields[["points"]]
  columns <- columns_of(fields[["data"]], named)
  # Points can be too many for a query.
  csv <- if (is.null(fields[["points"]])) as_csv(columns)
  if (!is.null(csv)) {
    return(list(path = with_query(path, fields[names(fields) != "data"]), body = charToRaw(csv), type = "text/csv; charset=utf-8"))
  }
  fields[["data"]] <- columns %||% fields[["data"]]
  list(path = path, body = charToRaw(enc2utf8(as_json(fields))), type = "application/json")
}

# Refuses fields that would change an answer's shape behind the function that reads it.
refuse <- function(fields, names, advice) {
  for (name in intersect(tolower(names(fields)), names)) stop(sprintf("%s cannot be given here: %s.", name, advice), call. = FALSE)
}

# The fields that are not NULL, under the service's camelCase names. Tables keep their columns' names.
renamed <- function(fields) {
  fields <- Filter(Negate(is.null), as.list(fields))
  if (sum(nzchar(names(fields))) < length(fields)) stop("Every option, and every field of a model or grid, needs a name.", call. = FALSE)
  names(fields) <- gsub("_(\\w)", "\\U\\1", names(fields), perl = TRUE)
  if (anyDuplicated(names(fields))) stop(names(fields)[anyDuplicated(names(fields))], " is given twice.", call. = FALSE)
  if (inherits(fields[["model"]], "variogramModel")) stop("Convert a gstat model with spartan_from_vgm().", call. = FALSE)
  groups <- intersect(names(fields), c("model", "grid", "anisotropy"))
  fields[groups] <- lapply(fields[groups], renamed)
  if (!is.null(fields[["components"]])) fields[["components"]] <- lapply(unname(fields[["components"]]), renamed)
  fields
}

# gstat keeps the measurement error in the model, and the service beside it.
lift_measurement_error <- function(route, fields) {
  error <- fields[["model"]][["measurementError"]]
  if (is.null(error)) return(fields)
  fields[["model"]][["measurementError"]] <- NULL
  if (route %in% c("kriging", "cross-validation", "fields", "fit")) return(renamed(c(fields, measurementError = error)))
  warn("model$measurement_error has no effect on this request.")
  fields
}

with_query <- function(path, fields) {
  texts <- vapply(names(fields), function(name) {
    value <- fields[[name]]
    # A bare name would be split at any comma.
    if (name %in% c("driftColumns", "categoryColumns")) value <- as.list(unname(value))
    if (is.character(value) && length(value) == 1) value else as_json(value)
  }, "")
  paste0(path, "?", paste0(curl::curl_escape(names(fields)), "=", curl::curl_escape(texts), collapse = "&"))
}
