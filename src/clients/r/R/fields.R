# Simulated fields, map tiles and files.

spartan_simulate <- function(client, model, grid = NULL, ..., points = NULL, seed = NULL, realizations = NULL, data = NULL,
                             progress = TRUE, formula = NULL) {
  arguments <- in_meant_order(list(
    model = model, grid = grid, points = points, seed = seed, realizations = realizations, data = data, ..., formula = formula
  ), c("model", "grid"))
  request <- prepare(client, "fields", arguments, needs_model = TRUE)
  response <- ask(client, "fields", "raw", request$fields, new_progress(progress, "Simulating", realizations))
  field <- c(list(
    values = read_array(response),
    seed = as.numeric(response$headers[["spartan-seed"]]),
    method = response$headers[["spartan-method"]],
    covariance_error = as.numeric(header_json(response, "spartan-covariance-error") %||% NA)
  ), read_notes(response))
  grid <- grid_of(response, request)
  if (is.null(grid)) return(structure(field, places = places_of(request), class = c("spartan_field", "list")))
  on_grid(field, grid, "spartan_field")
}

spartan_tile <- function(client, model, z, x, y, seed = NULL, ...) {
  route <- sprintf("tiles/%s/%s/%s.npy", exact_text(z), exact_text(x), exact_text(y))
  read_array(ask_tiles(client, route, list(model = model, seed = seed, ...)))
}

spartan_tilejson <- function(client, model, seed = NULL, ...) {
  answer <- read_json(ask_tiles(client, "tiles/tilejson.json", list(model = model, seed = seed, ...)))
  answer[names(answer) != "warnings"]
}

ask_tiles <- function(client, route, arguments) {
  ask(client, route, format = NULL, prepare(client, route, arguments, needs_model = TRUE)$fields)
}

spartan_download <- function(client, route, ..., progress = TRUE) {
  request <- prepare(client, route, list(...))
  if (!is.null(request$crs) && !has_code(request$crs)) {
    warn("The file names no reference system, since the inputs' has no EPSG code. A result's rast() or st_as_sf() keeps it.")
  }
  send(client, encode(route, request$fields), new_progress(progress, "Downloading"))$content
}
