# Reads points and polygons from sf, terra and sp, and writes them as tables and GeoJSON.

features_of <- function(object, name) {
  require_package("sf", paste("A spatial object as", name))
  if (inherits(object, "sfg")) object <- sf::st_sfc(object)
  object <- sf::st_as_sf(object)
  geometry <- sf::st_geometry(object)
  if (length(geometry) == 0) stop(name, " has no features.", call. = FALSE)
  types <- unique(as.character(sf::st_geometry_type(geometry)))
  shape <- if (all(types %in% c("POLYGON", "MULTIPOLYGON"))) "polygons" else if (identical(types, "POINT")) "points" else toString(types)
  if (shape == "points") geometry <- sf::st_cast(geometry, "POINT")
  new_spatial(as.data.frame(sf::st_drop_geometry(object)), crs_name(sf::st_crs(geometry), name), shape, geometry = geometry)
}

# The points, or the cells' centres, as a data frame of x, y and any z.
coordinates_of <- function(spatial) {
  if (is_cells(spatial)) return(expand.grid(grid_axes(spatial$grid), KEEP.OUT.ATTRS = FALSE))
  coordinates <- sf::st_coordinates(spatial$geometry)
  axes <- intersect(c("X", "Y", "Z"), colnames(coordinates))
  stats::setNames(as.data.frame(unname(coordinates[, axes, drop = FALSE])), tolower(axes))
}

# Columns x and y are the coordinates of any table, and so of an sf object too, which then becomes a plain table. Its geometry and its
# system are used beside them only where that changes neither the coordinates nor the unit of the model's lengths.
with_placing_columns <- function(fields, name) {
  table <- as.data.frame(sf::st_drop_geometry(fields[[name]]))
  if (!has_placing_columns(table, fields)) return(fields)
  object <- features_of(fields[[name]], name)
  are_named <- any(c("xColumn", "yColumn") %in% names(fields))
  crs_field <- paste0(name, "Crs")
  if (!repeats_geometry(table[axis_columns(table, fields)[1:2]], object)) {
    if (!are_named) warn(sprintf("The columns x and y of %s differ from its geometry, and were used. Drop them to use the geometry.", name))
  } else if (all(name == "data", identical(object$crs, lon_lat), is.null(fields[[crs_field]]))) {
    warn("data was placed by its columns, so lengths are in degrees. Give data_crs = 4326 to work in metres.")
  } else if (are_named) {
    fields[[crs_field]] <- fields[[crs_field]] %||% object$crs
  } else {
    return(fields)
  }
  fields[[name]] <- table
  fields
}

# A column y may also hold the values.
has_placing_columns <- function(table, fields) {
  axes <- named_axes(fields)[1:2]
  all(is_named(axes, names(table))) && !any(is_named(axes, c(fields[["valueColumn"]], all.vars(fields[["formula"]][[2]]))))
}

repeats_geometry <- function(columns, object) {
  as_plain <- function(table) unname(as.matrix(table))
  object$shape == "points" && isTRUE(all.equal(as_plain(columns), as_plain(coordinates_of(object)[1:2]), tolerance = 1e-9))
}

with_sites_as_table <- function(fields) {
  if (any(c("xColumn", "yColumn") %in% names(fields))) {
    stop("x_column and y_column must name columns of data. Leave them out to use its geometry.", call. = FALSE)
  }
  coordinates <- coordinates_of(fields$data)
  table <- fields$data$table
  # An attribute may have a coordinate's name, as z often does. If the request uses it, the coordinate takes another.
  for (axis in names(coordinates)) {
    if (!any(is_named(names(table), axis)) || !is_named(axis, named_columns(fields))) next
    names(coordinates)[names(coordinates) == axis] <- paste0("geometry_", axis)
    fields[[paste0(axis, "Column")]] <- fields[[paste0(axis, "Column")]] %||% paste0("geometry_", axis)
  }
  fields$data <- c(coordinates, table[!is_named(names(table), names(coordinates))])
  fields
}

# The service looks for the data's own column names in a table of points.
points_as_table <- function(points, fields) {
  coordinates <- coordinates_of(points)
  axes <- named_axes(fields)
  names(coordinates) <- axes[seq_along(coordinates)]
  attributes <- names(points$table)
  c(coordinates, points$table[is_named(attributes, c(axes, unlist(fields[["driftColumns"]]))) & !is_named(attributes, names(coordinates))])
}

as_geojson <- function(polygons, columns = NULL) {
  properties <- polygons$table[is_named(names(polygons$table), columns)]
  properties <- Map(as_column, properties, names(properties))
  features <- lapply(seq_along(polygons$geometry), function(row) {
    shape <- polygons$geometry[[row]]
    parts <- if (inherits(shape, "POLYGON")) list(shape) else shape
    geometry <- list(type = "MultiPolygon", coordinates = lapply(parts, lapply, function(ring) ring[, 1:2, drop = FALSE]))
    list(type = "Feature", geometry = geometry, properties = if (length(properties) > 0) lapply(properties, `[[`, row))
  })
  collection <- list(type = "FeatureCollection", features = features)
  if (!is.null(polygons$crs)) collection$crs <- list(type = "name", properties = list(name = polygons$crs))
  collection
}
