# Simulated fields, map tiles and files.

spartan_simulate <- function(client, model, grid = NULL, ..., points = NULL, seed = NULL, realizations = NULL, data = NULL,
                             progress = TRUE) {
  counter <- if (progress && is.numeric(realizations)) new_counter(realizations)
  on.exit(if (!is.null(counter)) counter$close())
  fields <- list(model = model, grid = grid, points = points, seed = seed, realizations = realizations, data = data, ...)
  response <- ask(client, "fields", "raw", fields, counter$show)
  c(grid_axes(grid_of(response, grid)), list(
    values = read_array(response),
    seed = as.numeric(response$headers[["spartan-seed"]]),
    method = response$headers[["spartan-method"]],
    covariance_error = as.numeric(header_json(response, "spartan-covariance-error") %||% NA)
  ), fitted_model(response))
}

spartan_tile <- function(client, model, z, x, y, seed, ...) {
  route <- sprintf("tiles/%s/%s/%s.npy", exact_text(z), exact_text(x), exact_text(y))
  read_array(ask(client, route, NULL, list(model = model, seed = seed, ...)))
}

spartan_tilejson <- function(client, model, seed, ...) {
  answer <- read_json(ask(client, "tiles/tilejson.json", NULL, list(model = model, seed = seed, ...)))
  answer[names(answer) != "warnings"]
}

spartan_download <- function(client, route, ...) {
  send(client, encode(route, list(...)))$content
}

# The grid that was used, with its system as the caller wrote it. A service of version 1.0 does not repeat the grid.
grid_of <- function(response, asked) {
  used <- header_json(response, "spartan-grid")
  if (is.null(used)) return(asked)
  asked <- as.list(asked)
  used$crs <- unlist(asked[tolower(names(asked)) == "crs"], use.names = FALSE) %||% used$crs
  used
}

# The cells' centres along each axis, with the service's defaults, and their reference system.
grid_axes <- function(grid) {
  grid <- as.list(grid)
  names(grid) <- tolower(names(grid))
  axes <- list()
  for (axis in c("x", "y", "z")) {
    given <- function(pattern, default) as.numeric(grid[[sprintf(pattern, axis)]] %||% default)
    cells <- given("n%s", 0)
    if (cells > 0) axes[[axis]] <- given("%s0", 0) + given("d%s", grid[["dx"]] %||% 1) * (seq_len(cells) - 1)
  }
  c(axes, crs = grid[["crs"]])
}
