test_that("the service describes itself", {
  client <- real_client()
  expect_true(spartan_is_ready(client))
  expect_true("spartan" %in% spartan_models(client)$type)
  expect_gt(spartan_limits(client)$maxCells, 0)
})

test_that("covariances, spectra and scales are the model's", {
  client <- real_client()
  expect_equal(spartan_covariance(client, exponential, 0:99999), 2 * exp(-(0:99999) / 10))
  expect_equal(spartan_covariance(client, exponential, rbind(c(3, 4), c(6, 8), c(0, 1)), "correlation"), exp(-c(0.5, 1, 0.1)))
  expect_identical(spartan_covariance(client, exponential, numeric()), numeric())
  others <- data.frame(east = c(0, 3, 6), north = c(0L, 4L, 8L))
  expect_equal(spartan_covariance_matrix(client, exponential, cbind(0, 0), others), 2 * exp(-cbind(0, 0.5, 1)))
  expect_equal(spartan_spectral_density(client, exponential, 0), 400 * pi)
  expect_equal(spartan_integral_range(client, exponential), list(integral_range = sqrt(200 * pi), variance = 2))
  scales <- spartan_scale_spectrum(client, exponential, 0.5)
  expect_equal(c(scales$alpha, scales$range), c(0.5, 2 * pi * scales$scale))
})

test_that("parameters keep every digit, whatever R's options", {
  withr::local_options(OutDec = ",", digits = 3)
  model <- list(type = "gaussian", variance = 1e20 / 3, range = 1)
  expect_identical(spartan_integral_range(real_client(), model)$variance, 1e20 / 3)
  expect_identical(spartan_covariance(real_client(), model, 0), 1e20 / 3)
})

test_that("a field is oriented for image()", {
  client <- real_client()
  field <- spartan_simulate(client, exponential, c(nx = 5, ny = 3, dx = 2, y0 = 100), method = "waves", seed = 1)
  expect_identical(field[c("x", "y", "covariance_error")], list(x = c(0, 2, 4, 6, 8), y = c(100, 102, 104), covariance_error = NA_real_))
  at_points <- spartan_simulate(client, exponential, points = expand.grid(field[c("x", "y")]), method = "waves", seed = 1)
  expect_equal(field$values, matrix(at_points$values, 5, 3), tolerance = 1e-6)
})

test_that("an ensemble has realisations last, and its seed draws it again", {
  simulate <- function(...) spartan_simulate(real_client(), c(exponential, dimension = 3), list(nx = 4, ny = 3, nz = 2), ...)
  ensemble <- simulate(realizations = 5)
  expect_identical(dim(ensemble$values), c(4L, 3L, 2L, 5L))
  expect_lte(ensemble$covariance_error, 1e-3)
  expect_identical(simulate(seed = ensemble$seed, first_realization = 4)$values, ensemble$values[, , , 5])
  expect_identical(simulate(seed = 2^53 - 1)$seed, 2^53 - 1)
  expect_error(simulate(seed = NA), "seed")
})

test_that("tiles and files arrive", {
  client <- real_client()
  model <- list(type = "gaussian", variance = 1, range = 3000)
  south <- spartan_tile(client, model, 17, 1e5, 7, seed = 4)
  north <- spartan_tile(client, model, 17, 1e5, 6, seed = 4)
  expect_lt(max(abs(south[, 256] - north[, 1])), max(abs(south[, 1] - north[, 256])) / 50)
  expect_match(spartan_tilejson(client, model, seed = 4, tile_size = 512)$tiles, "tileSize=512")
  expect_identical(spartan_download(client, "fields", model = model, grid = list(nx = 4, ny = 4), format = "png")[2:4], charToRaw("PNG"))
})

test_that("errors have the service's message and fields", {
  client <- real_client()
  failure <- expect_error(spartan_covariance(client, list(type = "spartan", eta0 = 1, eta1 = -3, xi = 1), 1), "eta1.*HTTP 400")
  expect_named(failure$errors, "model.eta1")
  expect_identical(expect_error(spartan_simulate(client, exponential, list(nx = 1e6, ny = 1e6)))$limit, "maxCells")
  expect_error(spartan_covariance(client, exponential, c(1, NA)), "lags", class = "spartan_service_error")
})

test_that("misuse is refused", {
  client <- real_client()
  expect_error(spartan_covariance(exponential, 1, 1), "spartan_client")
  expect_error(spartan_covariance(client, exponential, factor(5)), "numeric")
  expect_error(spartan_simulate(client, exponential, list(nx = 2), 1), "needs a name")
  expect_error(spartan_simulate(client, exponential, list(nx = 2), dtype = "float32"), "spartan_download")
  expect_error(spartan_krige(client, exponential, random_table(3), layer = "variance"), "both")
  expect_error(spartan_variogram(client, random_table(3), max_lag = 1, maxLag = 2), "twice")
  expect_error(spartan_variogram(client, cbind(random_table(3), x = 1)), "two columns")
})
