# A survey in the Dutch grid, whose covariates are a raster of oblong cells with a gap in its north-west corner.

survey_model <- list(type = "spherical", variance = 0.3, range = 400, nugget = 0.05)
soils <- c("sand", "clay", "peat")

skip_without_spatial <- function() {
  testthat::skip_if(Sys.getenv("SPARTAN_URL") == "", "SPARTAN_URL names no service")
  for (package in c("gstat", "sf", "sp", "stars", "terra")) testthat::skip_if_not_installed(package)
}

survey_cells <- function() {
  cells <- expand.grid(x = 180050 + 100 * 0:9, y = 330040 + 80 * 0:6)
  cells$dist <- (cells$x - 180000) / 1000 + ((cells$y - 330000) / 500)^2
  cells$soil <- factor(soils[(cells$x %/% 100 + cells$y %/% 160) %% 3 + 1], soils)
  cells[cells$x > 180200 | cells$y < 330400, ]
}

survey_raster <- function() {
  cells <- survey_cells()
  cells$soil <- as.integer(cells$soil)
  raster <- terra::rast(cells, crs = "EPSG:28992")
  terra::set.cats(raster, 2, data.frame(id = 1:3, soil = soils))
  raster
}

survey_table <- function() {
  withr::with_seed(2, {
    table <- survey_cells()[sample(60, 40), ]
    table[c("x", "y")] <- table[c("x", "y")] + runif(80, -39, 39)
    table$zinc <- exp(1 - sqrt(table$dist) + (table$soil == "clay") / 2 + sin(table$x / 150) / 2 + rnorm(40, sd = 0.2))
    table
  })
}

as_points <- function(table, crs = 28992) {
  sf::st_as_sf(table, coords = c("x", "y"), crs = crs)
}

square <- function(west, south, side) {
  sf::st_polygon(list(cbind(west + side * c(0, 1, 1, 0, 0), south + side * c(0, 0, 1, 1, 0))))
}

survey_areas <- function() {
  holed <- sf::st_difference(square(180300, 330100, 300), square(180400, 330200, 100))
  pair <- c(square(180000, 330000, 160), square(180700, 330300, 200))
  sf::st_sf(name = c("holed", "pair"), geometry = sf::st_sfc(holed, pair, crs = 28992))
}

krige_survey <- function(data, ...) {
  spartanclient::spartan_krige(spartanclient::spartan_client(), survey_model, data, ...)
}

gstat_survey <- function(formula, targets = survey_cells()) {
  gstat::krige(formula, ~ x + y, survey_table(), targets, gstat::vgm(0.3, "Sph", 400, 0.05), debug.level = 0)
}

# A layer at the given cells' centres, found by their coordinates.
at_cells <- function(map, layer = "estimate", cells = survey_cells()) {
  map[[layer]][cbind(match(cells$x, map$x), match(cells$y, map$y))]
}
