skip_if_not_installed("gstat")
vgm <- gstat::vgm

in_plane <- list(c(1, 0), c(0, 1), c(1, 2), c(-3, 1))
in_space <- list(c(1, 0, 0), c(0, 1, 0), c(0, 0, 1), c(1, 2, 3), c(-2, 1, 1), c(1, -1, 2))

test_that("each family has gstat's variogram", {
  for (kind in c("Exp", "Gau", "Sph", "Cir", "Pen", "Exc", "Mat", "Ste", "Hol", "Wav")) {
    expect_same_variogram(vgm(2, kind, 50, nugget = 0.3, kappa = 1.7), list(1), dimension = 1)
    expect_same_variogram(vgm(2, kind, 50, kappa = 0.8, anis = c(30, 0.4)), in_plane)
  }
  # gstat rounds Bes to 0 within a thousandth of its range.
  expect_same_variogram(vgm(2, "Bes", 8, anis = c(30, 0.4)), in_plane)
})

test_that("Per is a cosine along a line", {
  expect_same_variogram(vgm(2, "Per", 47, nugget = 0.3), list(1), dimension = 1)
})

test_that("Pow and Lin without a range are powers of the anisotropic distance", {
  expect_same_variogram(vgm(2, "Pow", 1.5, nugget = 0.3, anis = c(30, 0.4)), in_plane)
  expect_same_variogram(vgm(2, "Lin", 0, anis = c(30, 0.4), add.to = vgm(5, "Sph", 50)), in_plane)
  expect_same_variogram(vgm(2, "Pow", 0.4, anis = c(30, 20, 0, 0.5, 0.2)), in_space)
})

test_that("each family kriges as in gstat", {
  table <- random_table(40)
  targets <- rbind(table[1, 1:2], c(50, 50), c(3, 97), c(140, 20))
  ranges <- c(Cir = 40, Pen = 40, Exc = 20, Bes = 10, Hol = 5, Wav = 15, Pow = 1.2, Lin = 0, Per = 47)
  for (kind in names(ranges)) {
    on_line <- kind == "Per"
    model <- vgm(2, kind, ranges[[kind]], nugget = 0.1, kappa = 1.3, anis = c(30, if (on_line) 1 else 0.5))
    # gstat needs two coordinates.
    flat <- function(places) if (on_line) transform(places, y = 0) else places
    expected <- gstat::krige(value ~ 1, ~ x + y, flat(table), flat(targets), model, debug.level = 0)
    axes <- if (on_line) "x" else c("x", "y")
    actual <- spartan_krige(real_client(), spartan_from_vgm(model, length(axes)), table[c(axes, "value")], points = targets[axes])
    expect_equal(c(actual), list(estimate = expected$var1.pred, variance = expected$var1.var), tolerance = 1e-6, label = kind)
  }
})

test_that("a nugget alone is the nugget family", {
  expect_same_variogram(vgm(1.5, "Nug", 0), in_plane)
})

test_that("nested structures keep their own anisotropy", {
  expect_same_variogram(vgm(1, "Sph", 90, anis = c(120, 0.5), add.to = vgm(2, "Exp", 10, nugget = 0.1, anis = c(20, 0.2))), in_plane)
  expect_same_variogram(vgm(0, "Sph", 90, add.to = vgm(2, "Exp", 10)), in_plane)
})

test_that("3-D anisotropy has gstat's angles", {
  # gstat warns of any third angle.
  expect_same_variogram(suppressWarnings(vgm(1, "Exp", 60, anis = c(30, 20, 50, 0.5, 0.2))), in_space)
  expect_same_variogram(vgm(1, "Gau", 60, anis = c(300, 340, 0, 1, 0.2), add.to = vgm(1, "Sph", 30)), in_space)
  expect_same_variogram(vgm(1, "Exp", 60, anis = c(30, 0.5)), in_space, dimension = 3)
})

test_that("Err smooths as in gstat", {
  model <- vgm(2, "Exp", 30, Err = 0.4)
  table <- random_table(40)
  targets <- rbind(table[1:3, 1:2], c(50, 50))
  expected <- gstat::krige(value ~ 1, ~ x + y, table, targets, model, debug.level = 0)
  actual <- spartan_krige(real_client(), spartan_from_vgm(model), table, points = targets)
  expect_equal(c(actual), list(estimate = expected$var1.pred, variance = expected$var1.var))
  expect_warning(spartan_covariance(real_client(), spartan_from_vgm(model), 1), "measurement_error")
  expect_error(spartan_krige(real_client(), spartan_from_vgm(model), table, points = targets, measurement_error = 1), "twice")
})

test_that("what has no equivalent is refused", {
  expect_error(spartan_from_vgm(vgm(1, "Lin", 10)), "Lin model: with a range")
  for (kind in c("Log", "Spl", "Leg")) expect_error(spartan_from_vgm(vgm(1, kind, 10)), paste(kind, "model: it is"))
  expect_error(spartan_from_vgm(vgm(1, "Int", 0)), "constant")
  expect_error(spartan_from_vgm(vgm(1, "Pow", 2)), "below 2")
  expect_error(spartan_from_vgm(vgm(1, "Per", 10)), "dimension = 1")
  expect_error(spartan_from_vgm(vgm(1, "Cir", 10), dimension = 3), "one or two")
  expect_error(spartan_from_vgm(vgm(0, "Nug", 0)), "above 0")
  expect_error(spartan_from_vgm(vgm("Exp")), "Fit it first")
  expect_error(spartan_from_vgm(vgm(1, "Exp", 10, anis = c(0, 0, 0, 1, 0.5)), dimension = 2), "must be 3")
  expect_error(spartan_from_vgm(exponential), "must come from")
  expect_error(spartan_covariance(real_client(), vgm(1, "Exp", 10), 1), "spartan_from_vgm")
})

on_globe <- function(table) transform(table, lon = 5 + x / 50, lat = 51 + y / 50, x = NULL, y = NULL)
in_kilometres <- vgm(1, "Ste", 60, kappa = 1.5, add.to = vgm(0.5, "Sph", 30, nugget = 0.1))

test_that("for longitude and latitude, ranges are kilometres as in gstat", {
  skip_if_not_installed("sf")
  table <- on_globe(random_table(60))
  places <- sf::st_as_sf(table, coords = c("lon", "lat"), crs = 4326)
  expected <- gstat::krige(value ~ 1, places[1:50, ], places[51:60, ], in_kilometres, debug.level = 0)
  # gstat's distances are those of an approximation to the ellipsoid, and the service's those of a local plane.
  expect_as_gstat <- function(map) {
    expect_equal(cbind(map$estimate, map$variance), cbind(expected$var1.pred, expected$var1.var), tolerance = 2e-3)
  }
  krige <- function(data, ..., longlat = NULL) {
    spartan_krige(real_client(), spartan_from_vgm(in_kilometres, longlat = longlat), data, points = table[51:60, ], ...)
  }
  expect_as_gstat(expect_silent(krige(places[1:50, ])))
  expect_as_gstat(expect_silent(krige(table[1:50, ], data_crs = 4326, longlat = TRUE)))
  expect_warning(expect_as_gstat(krige(table[1:50, ], data_crs = "epsg:4326")), "taken as kilometres")
  expect_as_gstat(quietly(krige(table[1:50, ])))
  file <- withr::local_tempfile(fileext = ".gpkg")
  sf::st_write(places[1:50, ], file, quiet = TRUE)
  expect_warning(expect_as_gstat(krige(file)), "taken as kilometres")

  checked <- spartan_cross_validate(real_client(), spartan_from_vgm(in_kilometres), places)
  expect_equal(checked$predictions$estimate, gstat::krige.cv(value ~ 1, places, in_kilometres, verbose = FALSE)$var1.pred, tolerance = 5e-3)
})

test_that("for longitude and latitude, Pow is a power of kilometres", {
  skip_if_not_installed("sf")
  places <- sf::st_as_sf(on_globe(random_table(60)), coords = c("lon", "lat"), crs = 4326)
  model <- vgm(0.02, "Pow", 1.2, nugget = 0.1)
  expected <- gstat::krige(value ~ 1, places[1:50, ], places[51:60, ], model, debug.level = 0)
  in_metres <- list(type = "power", variance = 0.02 / 1000^1.2, range = 1, alpha = 1.2, nugget = 0.1)
  for (given in list(spartan_from_vgm(model), spartan_from_vgm(model, longlat = TRUE), in_metres)) {
    map <- expect_silent(spartan_krige(real_client(), given, places[1:50, ], points = places[51:60, ]))
    expect_equal(cbind(map$estimate, map$variance), cbind(expected$var1.pred, expected$var1.var), tolerance = 2e-3)
  }
})

test_that("lengths that cannot be right for longitude and latitude get a word", {
  skip_if_not_installed("sf")
  table <- on_globe(random_table(20))
  krige <- function(model, crs = 4326) spartan_krige(real_client(), model, table, points = table[1, ], data_crs = crs)
  for (model in list(spartan_from_vgm(in_kilometres, longlat = FALSE), list(type = "exponential", variance = 1, range = 60))) {
    # The client names the likely slip, and the service says what it did to the map.
    expect_warning(expect_warning(krige(model), "metres, not km"), "only the mean")
  }
  expect_match(capture_warnings(spartan_variogram(real_client(), table, max_lag = 100, data_crs = 4326))[1], "max_lag is 100 metres")
  by_hand <- spartan_from_vgm(vgm(1, "Exp", 60))
  by_hand$range <- by_hand$range * 1000
  expect_silent(krige(by_hand))
  expect_error(krige(spartan_from_vgm(in_kilometres), 4269), "Transform the data to EPSG:4326")
  expect_error(spartan_simulate(real_client(), spartan_from_vgm(in_kilometres), list(nx = 2, ny = 2, crs = 4326)), "degrees")
  expect_error(spartan_from_vgm(in_kilometres, longlat = "yes"), "TRUE or FALSE")
})
