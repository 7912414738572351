skip_without_spatial()

layers <- c("estimate", "sd", "above:2")
survey_map <- function() krige_survey(as_points(survey_table()), survey_raster(), log(zinc) ~ dist, layers = layers)

# The calls that a plot makes of the graphics engine's routine of this name, each as its arguments.
drawn <- function(plot, routine) {
  withr::local_pdf(NULL)
  grDevices::dev.control("enable")
  force(plot)
  calls <- lapply(grDevices::recordPlot()[[1]], function(item) as.list(item[[2]]))
  lapply(Filter(function(call) identical(call[[1]]$name, routine), calls), `[`, -1)
}

test_that("a map converted and written by GDAL is the service's own GeoTIFF", {
  map <- survey_map()
  paths <- replicate(3, tempfile(fileext = ".tif"))
  withr::defer(unlink(paths))
  writeBin(spartan_download(real_client(), "kriging", model = survey_model, data = as_points(survey_table()), raster = survey_raster(),
                            formula = log(zinc) ~ dist, layers = layers, format = "tiff"), paths[1])
  terra::writeRaster(terra::rast(map), paths[2], datatype = "FLT8S")
  stars::write_stars(merge(stars::st_as_stars(map)), paths[3], type = "Float64")
  for (path in paths[2:3]) {
    expect_equal(terra::as.data.frame(terra::rast(path), xy = TRUE), terra::as.data.frame(terra::rast(paths[1]), xy = TRUE))
    expect_identical(terra::crs(terra::rast(path), describe = TRUE)$code, "28992")
  }
  centres <- sf::st_as_sf(map)
  expect_equal(sf::st_coordinates(centres), as.matrix(survey_cells()[1:2]), ignore_attr = TRUE)
  expect_equal(centres[["above:2"]], at_cells(map, "above:2"))
})

test_that("ensembles, volumes and single rows convert", {
  ensemble <- spartan_simulate(real_client(), exponential, list(nx = 3, ny = 1, dx = 2, dy = 5), realizations = 2, seed = 1)
  raster <- terra::rast(ensemble)
  expect_equal(as.vector(terra::ext(raster)), c(xmin = -1, xmax = 5, ymin = -2.5, ymax = 2.5))
  expect_identical(terra::crs(raster), "")
  expect_equal(terra::values(raster)[, "realization_2"], ensemble$values[, , 2])
  expect_equal(as.numeric(sf::st_bbox(stars::st_as_stars(ensemble))), c(-1, -2.5, 5, 2.5))

  volume <- spartan_simulate(real_client(), c(exponential, dimension = 3), list(nx = 4, ny = 3, nz = 2, z0 = 7), seed = 1)
  rows <- as.data.frame(stars::st_as_stars(volume), center = TRUE)
  expect_equal(rows$value, volume$values[cbind(rows$x + 1, rows$y + 1, rows$z - 6)])
  expect_error(terra::rast(volume), "2 axes")
})

test_that("results at plain points convert until their rows are changed", {
  points <- data.frame(y = c(1, 2, 3), x = c(7, 5, 6))
  table <- spartan_krige(real_client(), exponential, random_table(9), points = points, data_crs = 28992)
  expect_equal(sf::st_coordinates(sf::st_as_sf(table)), cbind(points$x, points$y), ignore_attr = TRUE)
  expect_identical(sf::st_crs(sf::st_as_sf(table))$epsg, 28992L)
  expect_error(sf::st_as_sf(table[3:1, ]), "have changed")
  expect_error(terra::rast(table), "needs a grid")
  expect_error(stars::st_as_stars(table), "needs a grid")
  field <- spartan_simulate(real_client(), exponential, points = as_points(points), realizations = 2, seed = 1)
  expect_identical(sf::st_as_sf(field)$realization_2, field$values[, 2])
  expect_identical(sf::st_geometry(sf::st_as_sf(field)), sf::st_geometry(as_points(points)))
  checked <- sf::st_as_sf(spartan_cross_validate(real_client(), survey_model, as_points(survey_table()), zinc ~ 1))
  expect_equal(sf::st_geometry(checked), sf::st_geometry(as_points(survey_table())), ignore_attr = "names")
})

test_that("rast() works whichever package is loaded first", {
  map <- survey_map()
  for (packages in list(c("terra", "spartanclient"), c("spartanclient", "terra"))) {
    layer_names <- callr::r(args = list(packages, map), function(packages, map) {
      options(warn = 2)
      for (package in packages) library(package, character.only = TRUE)
      names(terra::rast(map))
    })
    expect_identical(layer_names, layers)
  }
})

test_that("tables, formulas and plots load no spatial package", {
  loaded <- callr::r(args = list(survey_table(), survey_model), function(table, model) {
    grDevices::pdf(NULL)
    plot(print(spartanclient::spartan_krige(spartanclient::spartan_client(), model, table, log(zinc) ~ x + y)))
    loadedNamespaces()
  })
  expect_identical(intersect(c("sf", "stars", "terra"), loaded), character())
})

test_that("an iterative solve gives its error", {
  table <- random_table(10500)
  map <- spartan_krige(real_client(), c(exponential, nugget = 1), table, list(nx = 3, ny = 3), layers = "estimate", progress = FALSE)
  expect_lte(map$solver_error, 1e-4)
  expect_output(print(map), "solver_error")
})

test_that("summaries are short, and results are still lists", {
  map <- survey_map()
  expect_output(print(map), "10 x 7 cells of 100 x 80, in EPSG:28992\nx 180000 to 181000, y 330000 to 330560")
  expect_output(print(map), sprintf("estimate .* %s +4\n", format(max(map$estimate, na.rm = TRUE), digits = 4)))
  field <- spartan_simulate(real_client(), exponential, list(nx = 50, ny = 50), realizations = 30, seed = 2^53 - 1)
  expect_output(print(field), "30 realisations.*9007199254740991")
  fit <- spartan_fit(real_client(), survey_table(), log(zinc) ~ dist)
  results <- list(
    map, field, fit, spartan_cross_validate(real_client(), fit, survey_table()),
    krige_survey(survey_table(), zinc ~ 1, points = survey_cells())
  )
  for (result in results) expect_lte(length(capture.output(result)), 15)
  expect_identical(jsonlite::fromJSON(jsonlite::toJSON(fit))$model$type, fit$model$type)
})

test_that("a map is drawn north up, with a panel for each layer", {
  map <- survey_map()
  expect_identical(vapply(drawn(plot(map), "C_title"), `[[`, "", 1), layers)
  picture <- drawn(plot(map, "sd", zlim = c(0, 1e4)), "C_raster")[[1]]
  expect_equal(unlist(picture[2:5]), c(180000, 330000, 181000, 330560), ignore_attr = TRUE)
  expect_identical(which(is.na(as.matrix(picture[[1]])), arr.ind = TRUE), cbind(row = c(1L, 2L, 1L, 2L), col = c(1L, 1L, 2L, 2L)))
  expect_error(plot(map, "variance"), "estimate, sd, above:2")
  line <- spartan_simulate(real_client(), c(exponential, dimension = 1), list(nx = 5), seed = 1)
  expect_identical(drawn(plot(line), "C_plotXY")[[1]][[1]]$y, line$values)
  volume <- spartan_simulate(real_client(), c(exponential, dimension = 3), list(nx = 2, ny = 2, nz = 3), seed = 1)
  expect_identical(drawn(plot(volume, slice = 3), "C_title")[[1]][[1]], "value at z = 2")
})

test_that("a fit is drawn over gstat's variogram of the residuals", {
  table <- survey_table()
  fit <- spartan_fit(real_client(), table, list(type = "exponential", range = 150), I(log(zinc)) ~ sqrt(dist), measurement_error = 0.01)
  shapes <- lapply(drawn(plot(fit), "C_plotXY"), `[[`, 1)
  expected <- gstat::variogram(log(zinc) ~ sqrt(dist), ~ x + y, table)
  expect_equal(shapes[[1]][c("x", "y")], list(x = expected$dist, y = expected$gamma))
  expect_equal(shapes[[2]]$y, 0.01 + fit$model$nugget + fit$model$variance * (1 - exp(-shapes[[2]]$x / 150)))
  expect_equal(drawn(plot(spartan_variogram(real_client(), table, log(zinc) ~ sqrt(dist))), "C_plotXY")[[1]][[1]]$y, expected$gamma)
})

test_that("an anisotropic fit is drawn along and across its axis", {
  model <- list(type = "exponential", range = 40, nugget = 0, anisotropy = list(azimuth = 30, ratio = 0.5))
  fit <- spartan_fit(real_client(), random_table(80), model)
  curves <- lapply(drawn(plot(fit), "C_plotXY")[2:3], `[[`, 1)
  along <- function(curve, range) fit$model$variance * (1 - exp(-curve$x / range))
  expect_equal(curves[[1]]$y, along(curves[[1]], 40), tolerance = 0.06)
  expect_equal(curves[[2]]$y, along(curves[[2]], 20), tolerance = 0.06)
})
