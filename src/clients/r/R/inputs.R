# Opens the user's files and objects, and in the end writes the objects as the service reads them.
#
# In between, an object is "spatial": a `table` of its attributes or layers, its `crs`, its `shape`, and either the `geometry` of its
# features or the `grid` of its cells.

input_names <- c("data", "points", "areas", "mask", "raster")

new_spatial <- function(table, crs, shape, ...) {
  # Units would stop a formula such as sqrt(dist), and the service has no use for them.
  table[] <- lapply(table, function(column) if (inherits(column, "units")) as.numeric(column) else column)
  structure(list(table = table, crs = crs, shape = shape, ...), class = "spartan_spatial")
}

is_spatial <- function(input) {
  inherits(input, "spartan_spatial")
}

open_inputs <- function(fields) {
  for (name in c("data", "points")) if (inherits(fields[[name]], "sf")) fields <- with_placing_columns(fields, name)
  for (name in intersect(c(input_names, "grid"), names(fields))) fields[[name]] <- open_input(fields[[name]], name)
  fields <- with_grid_placed(fields)
  if (is_cells(fields[["mask"]])) fields$mask <- outline_of(fields$mask, "mask")
  for (name in intersect(input_names, names(fields))) require_shape(fields[[name]], name)
  for (name in intersect(c("dataCrs", "pointsCrs"), names(fields))) fields[[name]] <- as_crs_field(fields[[name]], name)
  with_numbers_as_names(fields)
}

open_input <- function(input, name) {
  if (is.character(input) && length(input) == 1) return(open_path(input, name))
  if (inherits(input, c("SpatRaster", "stars", "SpatialPixels", "SpatialGrid"))) return(cells_of(input, name))
  if (inherits(input, c("sf", "sfc", "sfg", "SpatVector", "Spatial"))) return(features_of(input, name))
  input
}

require_shape <- function(input, name) {
  allowed <- switch(name, data = c("points", "a raster"), points = "points", raster = "a raster", "polygons")
  if (!is_spatial(input) || input$shape %in% allowed) return()
  cure <- switch(name,
    data = "sf::st_centroid() or sf::st_cast() makes points",
    points = "Give a raster as grid, and polygons as areas",
    raster = "stars::st_rasterize() or terra::rasterize() makes one",
    "sf::st_buffer() or terra::as.polygons() makes them"
  )
  stop(sprintf("%s must be %s, but is %s. %s.", name, paste(allowed, collapse = " or "), input$shape, cure), call. = FALSE)
}

write_inputs <- function(fields) {
  if (is_spatial(fields[["data"]])) fields <- with_value_column(fields)
  drift <- unlist(fields[["driftColumns"]])
  if (is_cells(fields[["data"]])) {
    fields$data <- as_geotiff(fields$data, if (is.null(fields[["valueColumn"]])) names(fields$data$table) else named_columns(fields))
  }
  if (is_spatial(fields[["data"]])) fields <- with_sites_as_table(fields)
  if (is_spatial(fields[["points"]])) fields$points <- points_as_table(fields$points, fields)
  if (is_spatial(fields[["areas"]])) fields$areas <- as_geojson(fields$areas, drift)
  if (is_spatial(fields[["mask"]])) fields$mask <- as_geojson(fields$mask)
  if (is_spatial(fields[["raster"]])) fields$raster <- as_geotiff(fields$raster, drift)
  fields
}

# The service's rule for a file: the column named value, or else the only one of numbers that has no other use.
with_value_column <- function(fields) {
  table <- fields$data$table
  spare <- names(table)[vapply(table, is.numeric, TRUE) & !is_named(names(table), named_columns(fields))]
  if (length(spare) > 1) spare <- spare[!is_named(spare, c("x", "y", "z"))]
  if (any(is_named(spare, "value"))) spare <- "value"
  if (is.null(fields[["valueColumn"]]) && length(spare) == 1) fields$valueColumn <- spare
  fields
}
