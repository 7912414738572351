# Reads rasters from terra, stars and sp. Their cells are kept in the service's order: from west to east, and then from south to north.

cells_of <- function(object, name) {
  require_package("sf", paste("A spatial object as", name))
  if (inherits(object, "SpatRaster")) return(cells_of_terra(object, name))
  require_package("stars", paste("This raster as", name))
  if (inherits(object, c("stars_proxy", "Spatial"))) object <- stars::st_as_stars(object)
  is_vector_cube <- any(vapply(stars::st_dimensions(object), function(axis) inherits(axis$values, "sfc"), TRUE))
  if (is_vector_cube) features_of(object, name) else cells_of_stars(object, name)
}

is_cells <- function(input) {
  is_spatial(input) && input$shape == "a raster"
}

# A raster's cells, for the few uses in which a file cannot be left to the service.
as_cells <- function(raster, name) {
  if (is_cells(raster)) return(raster)
  if (!inherits(raster, "form_file")) {
    stop(sprintf("%s must be a raster object or a file here, since this call needs its cells in R.", name), call. = FALSE)
  }
  require_package("terra", paste("Reading the file of", name))
  cells_of(terra::rast(raster$path), name)
}

cells_of_terra <- function(raster, name) {
  counts <- c(terra::ncol(raster), terra::nrow(raster))
  layers <- if (terra::hasValues(raster)) stats::setNames(terra::values(raster, dataframe = TRUE), names(raster))
  crs <- if (nzchar(terra::crs(raster))) sf::st_crs(terra::crs(raster))
  corner <- c(terra::xmin(raster), terra::ymax(raster))
  new_cells(layers, array(seq_len(prod(counts)), counts), corner, terra::res(raster) * c(1, -1), crs_name(crs, name))
}

cells_of_stars <- function(raster, name) {
  if (!identical(stars::st_raster_type(raster), "regular")) {
    stop(name, " must be a regular, north-up raster. stars::st_warp() makes one.", call. = FALSE)
  }
  plane <- attr(stars::st_dimensions(raster), "raster")$dimensions
  raster <- aperm(raster, c(plane, setdiff(names(dim(raster)), plane)))
  counts <- dim(raster)[1:2]
  if (prod(dim(raster)) > prod(counts)) {
    if (length(dim(raster)) > 3 || length(raster) > 1) {
      stop(name, " has more than x, y and one set of layers. Slice it, so that each attribute or band is a layer.", call. = FALSE)
    }
    raster <- split(raster, 3)
  }
  axes <- unclass(stars::st_dimensions(raster))[1:2]
  steps <- vapply(axes, function(axis) as.numeric(axis$delta), 0)
  corner <- vapply(axes, function(axis) as.numeric(axis$offset + (axis$from - 1) * axis$delta), 0)
  layers <- lapply(unclass(raster), `dim<-`, NULL)
  new_cells(layers, array(seq_len(prod(counts)), counts), unname(corner), unname(steps), crs_name(sf::st_crs(raster), name))
}

# `places` is the matrix of the cells' positions in a layer, `corner` is the outer corner of the first, and a step may be negative.
new_cells <- function(layers, places, corner, steps, crs) {
  counts <- dim(places)
  ascending <- lapply(1:2, function(axis) order(steps[axis] * seq_len(counts[axis])))
  order <- as.vector(places[ascending[[1]], ascending[[2]]])
  first <- pmin(corner, corner + steps * counts) + abs(steps) / 2
  grid <- list(nx = counts[[1]], ny = counts[[2]], dx = abs(steps[1]), dy = abs(steps[2]), x0 = first[[1]], y0 = first[[2]])
  new_spatial(list2DF(lapply(layers, `[`, order), length(order)), crs, "a raster", grid = grid)
}

# The positions of a grid's cells in the order of GDAL, terra and stars, whose rows run from north to south.
north_first <- function(counts) {
  as.vector(array(seq_len(prod(counts)), c(counts, 1)[1:3])[, rev(seq_len(counts[[2]])), ])
}

# The layers in the cell that holds each place. On an edge that is the cell to the east or the south, as in the service and GDAL.
layers_at <- function(cells, coordinates) {
  grid <- cells$grid
  # A place this share of a cell short of an edge is on it, but for rounding.
  rounding <- 1e-9
  eastward <- coordinates[[1]] - (grid$x0 - grid$dx / 2)
  if (is_geographic(cells$crs)) eastward <- eastward - 360 * floor(eastward / 360 + rounding)
  column <- floor(eastward / grid$dx + rounding)
  row <- grid$ny - 1 - floor((grid$y0 + (grid$ny - 0.5) * grid$dy - coordinates[[2]]) / grid$dy + rounding)
  is_inside <- column >= 0 & column < grid$nx & row >= 0 & row < grid$ny
  list2DF(lapply(cells$table, `[`, ifelse(is_inside, row * grid$nx + column + 1, NA_real_)))
}

# The cells whose first layer is neither NA nor FALSE, as a rectangle for each run of them along a row.
outline_of <- function(cells, name) {
  grid <- cells$grid
  layer <- if (ncol(cells$table) > 0) cells$table[[1]] else NA
  is_inside <- if (is.logical(layer)) layer %in% TRUE else !is.na(layer)
  if (!any(is_inside)) stop(name, " has no cell with a value, so it would hide the whole map.", call. = FALSE)
  changes <- diff(rbind(FALSE, matrix(is_inside, grid$nx), FALSE))
  starts <- which(changes == 1, arr.ind = TRUE)
  ends <- which(changes == -1, arr.ind = TRUE)
  rectangles <- lapply(seq_len(nrow(starts)), function(run) {
    x <- grid$x0 + (c(starts[run, 1], ends[run, 1]) - 1.5) * grid$dx
    y <- grid$y0 + (starts[run, 2] - c(1.5, 0.5)) * grid$dy
    list(unname(cbind(x[c(1, 2, 2, 1, 1)], y[c(1, 1, 2, 2, 1)])))
  })
  features_of(sf::st_sfc(sf::st_multipolygon(rectangles), crs = cells$crs %||% NA), name)
}
