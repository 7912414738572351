test_that("a factor has the coefficients that lm gives it, though its labels are numbers", {
  table <- soil_table(30)
  fit <- spartan_fit(real_client(), table, list(type = "nugget"), drift_columns = c("y", "soil"))
  expected <- summary(stats::lm(value ~ y + soil, table))$coefficients
  expect_identical(fit$coefficients$name, c("intercept", "y", "soil=3", "soil=10"))
  expect_equal(as.matrix(fit$coefficients[-1]), expected[, 1:2], ignore_attr = TRUE)
  expect_named(fit$standard_errors, "nugget")
})

test_that("a route that fits gives its model", {
  table <- soil_table(40)
  fit <- spartan_fit(real_client(), table, drift_columns = "soil")
  expect_match(fit$reason, "^Of 13")
  kriged <- spartan_krige(real_client(), NULL, table, points = table[1:2, ], drift_columns = "soil", fit = TRUE)
  expect_identical(attr(kriged, "model"), fit$model)
  expect_equal(kriged$estimate, table$value[1:2])
  expect_equal(spartan_krige(real_client(), list(type = "nugget"), table, list(nx = 2, ny = 2), fit = TRUE)$model$nugget, var(table$value))

  checked <- spartan_cross_validate(real_client(), list(type = "gaussian"), table, drift_columns = "soil", fit = TRUE, folds = 4)
  expect_equal(tabulate(checked$predictions$fold), rep(10, 4))
  expect_lt(checked$rmse, checked$baseline_rmse / 5)
})

test_that("no model means that one is chosen", {
  table <- soil_table(30)[c("x", "y", "value")]
  chosen <- quietly(spartan_fit(real_client(), table))$model
  expect_identical(quietly(spartan_krige(real_client(), NULL, table, list(nx = 2, ny = 2)))$model, chosen)
  expect_identical(quietly(spartan_cross_validate(real_client(), NULL, table))$model, chosen)
  expect_error(spartan_krige(real_client(), NULL, table, fit = FALSE), "model is missing")
})

test_that("a factor whose name has a unit is still a category", {
  table <- stats::setNames(soil_table(30), c("x", "y", "value", "soil (class)"))
  expect_length(spartan_fit(real_client(), table, list(type = "nugget"), drift_columns = "soil")$coefficients$name, 3)
})

test_that("the variogram of residuals in several directions is gstat's", {
  skip_if_not_installed("gstat")
  table <- soil_table(80)
  expected <- gstat::variogram(value ~ soil, ~ x + y, table, alpha = c(0, 45, 90, 135))
  actual <- spartan_variogram(real_client(), table, drift_columns = "soil", azimuths = c(0, 45, 90, 135))
  expect_equal(as.list(actual)[1:4], list(lag = expected$dist, value = expected$gamma, pairs = expected$np, azimuth = expected$dir.hor))
})

test_that("gstat's alpha has gstat's tolerance, and the service's names say where they differ", {
  skip_if_not_installed("gstat")
  table <- random_table(80)
  ours <- function(...) spartan_variogram(real_client(), table, ...)
  gstats <- function(...) gstat::variogram(value ~ 1, ~ x + y, table, ...)$gamma
  for (alpha in list(30, c(0, 90), c(0, 60, 120))) expect_equal(ours(alpha = alpha)$value, gstats(alpha = alpha))
  expect_equal(ours(alpha = c(0, 90), tol.hor = 10)$value, gstats(alpha = c(0, 90), tol.hor = 10))
  expect_warning(ours(azimuths = c(0, 90)), "22.5 .* gstat would take 45", class = "spartan_warning")
  expect_warning(ours(value ~ 1, azimuth = 0), "gstat would take 90")
  expect_silent(ours(azimuths = c(0, 90), angle_tolerance = 45))
  one <- expect_silent(ours(azimuth = 30))
  expect_equal(one$value, gstats(alpha = 30, tol.hor = 22.5))
  expect_output(print(one), "within 22.5 degrees")
})

test_that("a fit in place of a model brings its formula and options", {
  table <- transform(soil_table(40), zinc = exp(value))
  fit <- quietly(spartan_fit(real_client(), table, list(type = "exponential"), log(zinc) ~ soil, measurement_error = 0.01))
  krige <- function(...) quietly(spartan_krige(real_client(), ..., data = table, points = table[1:3, ]))
  expected <- krige(fit$model, value_column = "zinc", data_transform = "log", drift_columns = "soil", measurement_error = 0.01)
  expect_identical(krige(fit), expected)
  expect_identical(spartan_covariance(real_client(), fit, 5), spartan_covariance(real_client(), fit$model, 5))

  powered <- spartan_fit(real_client(), table, list(type = "gaussian"), zinc ~ soil, data_transform = "box-cox")
  estimate <- function(...) spartan_krige(real_client(), ..., data = table[1:20, ], points = table[21, ])$estimate
  expect_identical(estimate(powered), estimate(powered$model, zinc ~ soil, data_transform = "box-cox", lambda = powered$lambda))
})

test_that("a map has the grid that the service chose", {
  table <- data.frame(x = c(3, 90), y = c(7, 45), value = 1:2)
  model <- list(type = "exponential", variance = 1, range = 30)
  kriged <- spartan_krige(real_client(), model, table, list(cell_size = 20))
  expect_equal(kriged[c("x", "y")], list(x = seq(10, 90, 20), y = c(10, 30, 50)))
  expect_equal(kriged$estimate[4, 2], spartan_krige(real_client(), model, table, points = cbind(70, 30))$estimate)
})
