# Turns the arguments of a call that may have data into the service's fields. The stages are: open the files and objects; settle their
# reference systems; apply the formula; match the categories; and write the objects as tables, GeoJSON and GeoTIFF.

# Gives the `fields`, and what the answer is read with: the `targets` as they came, whether to ask for them `in_geojson`, the data's `crs`,
# and the `labels` of coded categories. If the call `needs_model` and has data but no model, the service is asked to choose one.
prepare <- function(client, route, arguments, needs_model = FALSE) {
  given <- open_inputs(fields_of(arguments))
  fields <- with_fit_options(given)
  lacks_model <- needs_model && !is.null(fields[["data"]]) && !any(c("model", "type", "fit") %in% names(fields))
  if (lacks_model) fields$fit <- TRUE
  request <- list(targets = fields[["points"]] %||% fields[["areas"]], in_geojson = answers_in_geojson(fields))
  crs <- working_crs(client, fields)
  fields[["model"]] <- in_service_lengths(fields, crs)
  if (identical(crs, lon_lat)) warn_of_short_lengths(fields)
  fields <- with_formula(in_known_systems(fields, crs), crs, has_targets = !route %in% c("variogram", "fit", "cross-validation"))
  coded <- with_categories(fields)
  fields <- write_inputs(coded$fields)
  if (inherits(given[["model"]], "spartan_fit")) warn_of_unlike_fit(given$model, fields, crs)
  c(request, list(fields = fields, crs = crs, labels = coded$labels))
}

# Only the service knows the places and the properties in a file of targets, and only its GeoJSON gives them back.
answers_in_geojson <- function(fields) {
  is_remote(fields[["points"]]) || (!is.null(fields[["areas"]]) && !is_spatial(fields$areas))
}
