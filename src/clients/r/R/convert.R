# Results as data frames, and as objects of stars, sf and terra. NAMESPACE registers the S3 methods for when those packages are loaded.

grid_as_stars <- function(.x, ...) {
  axes <- require_axes(.x, 2:3, "st_as_stars()")
  sizes <- attr(.x, "cell_sizes")
  cells <- north_first(lengths(axes))
  arrays <- lapply(layers_of(.x), function(layer) array(layer[cells], lengths(axes)))
  result <- stars::st_as_stars(arrays)
  for (axis in names(axes)) {
    step <- if (axis == "y") -sizes[[axis]] else sizes[[axis]]
    first <- if (axis == "y") max(axes$y) else axes[[axis]][1]
    result <- stars::st_set_dimensions(result, axis, offset = first - step / 2, delta = step)
  }
  sf::st_set_crs(stars::st_set_dimensions(result, xy = c("x", "y")), sf_crs(.x[["crs"]]))
}

grid_as_terra <- function(x, ...) {
  axes <- require_axes(x, 2, "rast()")
  cells <- north_first(lengths(axes))
  layers <- layers_of(x)
  terra::rast(
    terra::ext(edges_of(x, "x"), edges_of(x, "y")), ncols = length(axes$x), nrows = length(axes$y), nlyrs = length(layers),
    crs = crs_name(x[["crs"]], "crs") %||% "", vals = unlist(lapply(layers, `[`, cells), use.names = FALSE), names = names(layers)
  )
}

# A grid gives the centres of the cells that have a value.
result_as_sf <- function(x, ...) {
  layers <- list2DF(layers_of(x))
  if (length(axes_of(x)) == 0) return(sf::st_sf(layers, geometry = geometry_of(attr(x, "places"))))
  has_value <- rowSums(!is.na(layers)) > 0
  centres <- expand.grid(require_axes(x, 2:3, "st_as_sf()"))[has_value, ]
  sf::st_sf(layers[has_value, , drop = FALSE], geometry = geometry_of(list(coordinates = centres, crs = x[["crs"]])))
}

table_as_sf <- function(x, ...) {
  places <- attr(x, "places")
  table <- list2DF(as.list(x)[names(x)])
  # With coords or wkt, the user has said where the rows are.
  if (any(c("coords", "wkt") %in% ...names())) return(sf::st_as_sf(table, ...))
  if (!has_places(x)) {
    stop("The result's rows or layers have changed, so their places are not known. Call st_as_sf() first.", call. = FALSE)
  }
  sf::st_sf(table, geometry = geometry_of(places))
}

has_places <- function(table) {
  rows <- attr(table, "places")$rows
  !is.null(rows) && identical(as.list(table)[names(rows)], rows)
}

# The x, y and z of points, or an empty list where only the service has them.
known_coordinates <- function(places) {
  columns <- as.list(if (is.null(places$geometry)) places$coordinates else coordinates_of(places))
  stats::setNames(columns, c("x", "y", "z")[seq_along(columns)])
}

# A row for each cell or point. But where the members' lengths allow it, R makes a wide frame of the bare list. Programs that were written
# for version 1.0 may rely on that frame, so it goes first unless `long` is set.
grid_as_data_frame <- function(x, ..., long = FALSE) {
  axes <- axes_of(x)
  wide <- if (!long) tryCatch(as.data.frame(unclass(x), ...), error = function(failure) NULL)
  if (is.null(wide)) return(list2DF(c(if (length(axes) > 0) expand.grid(axes) else known_coordinates(attr(x, "places")), layers_of(x))))
  if (length(axes) > 1) warn("This data frame has the grid's arrays side by side. For a row for each cell, give long = TRUE.")
  wide
}

cross_validation_as_sf <- function(x, ...) {
  is_axis <- names(x$predictions) %in% c("x", "y", "z")
  sf::st_sf(x$predictions[!is_axis], geometry = geometry_of(list(coordinates = x$predictions[is_axis], crs = attr(x, "crs"))))
}

geometry_of <- function(places) {
  geometry <- if (!is.null(places$geometry)) {
    places$geometry
  } else if (!is.null(places$geojson)) {
    sf::st_geometry(sf::st_read(rawToChar(places$geojson), quiet = TRUE))
  } else if (length(places$coordinates) > 1) {
    sf::st_geometry(sf::st_as_sf(places$coordinates, coords = seq_along(places$coordinates)))
  } else {
    stop("The result's places are not known in R as an x and a y. Give points as a table or an sf object.", call. = FALSE)
  }
  # GDAL takes GeoJSON that names no system for longitude and latitude, which it need not be.
  if (!is.null(places$geojson)) geometry <- sf::st_set_crs(geometry, NA)
  if (is.na(sf::st_crs(geometry))) sf::st_set_crs(geometry, sf_crs(places$crs)) else geometry
}

sf_crs <- function(crs) {
  sf::st_crs(crs_name(crs, "crs") %||% NA)
}

edges_of <- function(result, axis) {
  range(result[[axis]]) + c(-0.5, 0.5) * attr(result, "cell_sizes")[[axis]]
}

require_axes <- function(result, counts, purpose) {
  axes <- axes_of(result)
  if (length(axes) == 0) stop(purpose, " needs a grid, and this result is at points. sf::st_as_sf() takes it.", call. = FALSE)
  if (!length(axes) %in% counts) {
    stop(sprintf("%s needs a grid of %s axes, and this has %d.", purpose, paste(counts, collapse = " or "), length(axes)), call. = FALSE)
  }
  axes
}

# rast() is an S4 generic, for which NAMESPACE has no delayed registration. So its methods are set once both packages are loaded.
.onLoad <- function(libname, pkgname) {
  setHook(packageEvent("terra", "onLoad"), register_with_terra)
  if (isNamespaceLoaded("terra")) register_with_terra()
}

register_with_terra <- function(...) {
  # The methods' tables need an environment that is not locked, as this namespace will be.
  tables <- new.env()
  methods::setPackageName("spartanclient", tables)
  # A table is refused. As a plain data frame, its first two layers would be taken for coordinates.
  for (class in c("spartan_map", "spartan_field", "spartan_table")) {
    methods::setOldClass(class, where = tables)
    methods::setMethod(terra::rast, class, grid_as_terra, where = tables)
  }
}
