# Puts an answer's values in their places: on a grid, at points or in areas.

# The grid that was used, with its system as the caller wrote it. A service of version 1.0 does not repeat the grid.
grid_of <- function(response, request) {
  asked <- request$fields[["grid"]]
  grid <- header_json(response, "spartan-grid") %||% asked
  if (is.null(grid)) return(NULL)
  grid$crs <- unlist(asked[is_named(names(asked), "crs")], use.names = FALSE) %||% grid[["crs"]] %||% request$crs
  grid
}

# The cells' centres along each axis, with the service's defaults, and their reference system.
grid_axes <- function(grid) {
  names(grid) <- tolower(names(grid))
  sizes <- cell_sizes(grid)
  axes <- lapply(stats::setNames(nm = names(sizes)), function(axis) {
    as.numeric(grid[[paste0(axis, "0")]] %||% 0) + sizes[[axis]] * (seq_len(grid[[paste0("n", axis)]]) - 1)
  })
  c(axes, crs = grid[["crs"]])
}

cell_sizes <- function(grid) {
  names(grid) <- tolower(names(grid))
  axes <- Filter(function(axis) !is.null(grid[[paste0("n", axis)]]), c("x", "y", "z"))
  vapply(axes, function(axis) as.numeric(grid[[paste0("d", axis)]] %||% grid[["dx"]] %||% 1), 0)
}

# The sizes are kept because the centres of a single row or column do not tell them.
on_grid <- function(members, grid, class) {
  structure(c(grid_axes(grid), members), cell_sizes = cell_sizes(grid), class = c(class, "list"))
}

axes_of <- function(result) {
  unclass(result)[names(attr(result, "cell_sizes"))]
}

# A map's layers, with any that the user has added, or a field's realisations, each as a vector in which x runs fastest.
layers_of <- function(result) {
  if (inherits(result, "spartan_map")) {
    members <- unclass(result)[setdiff(names(result), c(names(axes_of(result)), "crs", "model", "lambda", "solver_error"))]
    return(lapply(Filter(function(member) is.atomic(member) && length(member) == prod(lengths(axes_of(result))), members), as.vector))
  }
  if (is.null(realization_count(result))) return(list(value = as.vector(result$values)))
  values <- matrix(result$values, ncol = realization_count(result))
  stats::setNames(lapply(seq_len(ncol(values)), function(column) values[, column]), paste0("realization_", seq_len(ncol(values))))
}

# NULL for a field that has no axis for realisations.
realization_count <- function(field) {
  shape <- dim(field$values)
  if (length(shape) > max(1, length(axes_of(field)))) shape[length(shape)]
}

# Layers at spatial objects join them, as in gstat. Those at plain points stay a bare table, and remember their places.
at_targets <- function(layers, request, notes) {
  targets <- request$targets
  if (!is_spatial(targets)) return(new_table(layers, places_of(request), notes))
  with_notes(sf::st_sf(with_layers(targets$table, layers), geometry = geometry_of(places_of(request))), notes)
}

# The targets' `geometry` or `coordinates`, if R has them, with their `crs`.
places_of <- function(request) {
  targets <- request$targets
  if (is_spatial(targets)) return(list(geometry = targets$geometry, crs = targets$crs %||% request$crs))
  table <- table_of(targets)
  coordinates <- if (is.matrix(targets)) as.data.frame(targets) else if (!is.null(table)) table_coordinates(table, request$fields)
  own <- crs_name(request$fields[["pointsCrs"]], "points") %||% if (!is.null(table)) crs_of_table(table, request$fields)
  list(coordinates = coordinates, crs = own %||% request$crs)
}

read_features <- function(response, layers, data_crs) {
  require_type(response, "application/geo+json")
  collection <- parse_json(response$content, data_frames = TRUE)
  table <- collection$features$properties
  # A layer with no value at all has been read as logical.
  table[layers] <- lapply(table[layers], as.double)
  if (!is.null(collection$features[["id"]]) && is.null(table[["id"]])) table <- cbind(id = collection$features$id, table)
  # The service names no system for EPSG:4326, nor where the data have none.
  crs <- crs_name(collection$crs$properties$name, "crs") %||% if (!is.null(data_crs)) lon_lat
  places <- list(geojson = response$content, crs = crs)
  new_table(table, places, read_notes(response))
}

# The places are not a column, so sorting the rows leaves them behind. `rows` lets a conversion see that.
new_table <- function(table, places, notes) {
  with_notes(structure(table, places = c(places, list(rows = as.list(table))), class = c("spartan_table", "data.frame")), notes)
}

with_notes <- function(table, notes) {
  for (name in names(notes)) attr(table, name) <- notes[[name]]
  table
}

# As in the service's GeoJSON, an attribute that has a layer's name gains the ending _input.
with_layers <- function(attributes, layers) {
  is_taken <- names(attributes) %in% c(names(layers), "geometry")
  names(attributes)[is_taken] <- paste0(names(attributes)[is_taken], "_input")
  attributes[names(layers)] <- layers
  attributes
}
