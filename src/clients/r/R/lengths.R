# For longitude and latitude, gstat's lengths are kilometres and the service's are metres.

metres_per_kilometre <- 1000
metres_per_degree <- 111e3

# The model, with the ranges that came from gstat in the unit that the service has for these data.
in_service_lengths <- function(fields, crs) {
  model <- fields[["model"]]
  has_data <- !is.null(fields[["data"]])
  if (!has_gstat_range(model) || !is_geographic(crs)) return(model)
  if (!has_data || crs != lon_lat) {
    cure <- if (has_data) "Transform the data to EPSG:4326" else "Simulate in a projected system"
    stop(sprintf("gstat's ranges are kilometres in %s, but here lengths would be degrees. %s, ", crs, cure),
         "or give spartan_from_vgm() longlat = FALSE for ranges in degrees.", call. = FALSE)
  }
  # gstat itself sees longitude and latitude only in a spatial object, so for a table the kilometres are a guess.
  if (!is_spatial(fields$data)) {
    warn(paste("The data are in longitude and latitude, so the ranges from gstat were taken as kilometres.",
               "Give spartan_from_vgm() longlat = TRUE to say so, or FALSE if they are metres."))
  }
  in_metres(model)
}

# A range that was changed since spartan_from_vgm() is the user's own.
is_gstat_range <- function(model) {
  !is.null(attr(model, "gstat_range")) && identical(attr(model, "gstat_range"), model[["range"]])
}

has_gstat_range <- function(model) {
  is.list(model) && (is_gstat_range(model) || any(vapply(model[["components"]], has_gstat_range, TRUE)))
}

in_metres <- function(model) {
  if (is_gstat_range(model)) model$range <- model$range * metres_per_kilometre
  if (!is.null(model[["components"]])) model$components <- lapply(model$components, in_metres)
  model
}

# Warns of lengths that seem to be kilometres, which as metres would give a flat map. A length is seldom longer than the survey, so one
# that was meant as kilometres is a smaller number than the survey's span in kilometres.
warn_of_short_lengths <- function(fields) {
  data <- fields[["data"]]
  table <- table_of(data)
  degrees <- if (is_spatial(data)) coordinates_of(data) else if (!is.null(table)) table_coordinates(table, fields)
  if (length(degrees) < 2 || !is.numeric(degrees[[2]]) || all(is.na(degrees[[2]]))) return()
  span <- diff(range(degrees[[2]], na.rm = TRUE)) * metres_per_degree / metres_per_kilometre
  model <- as.list(fields[["model"]])
  # A power model's range is only the unit of its lags.
  parts <- Filter(function(part) !identical(part[["type"]], "power"), lapply(c(list(model), model[["components"]]), as.list))
  of_parts <- function(name) unlist(lapply(parts, `[[`, name))
  lengths <- list(
    "The model's range" = of_parts("range"), "The model's xi" = of_parts("xi"),
    max_lag = fields[["maxLag"]], max_distance = fields[["maxDistance"]], block_size = fields[["blockSize"]]
  )
  for (name in names(Filter(function(length) is.numeric(length) && isTRUE(max(length) < span), lengths))) {
    warn(sprintf("%s is %g metres, and the data span %.0f km. For longitude and latitude, lengths are metres, not km.",
                 name, max(lengths[[name]]), span))
  }
}
