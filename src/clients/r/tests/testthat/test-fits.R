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

test_that("the variogram of residuals in several directions is gstat's", {
  skip_if_not_installed("gstat")
  table <- soil_table(80)
  expected <- gstat::variogram(value ~ soil, ~ x + y, table, alpha = c(0, 45, 90, 135))
  actual <- spartan_variogram(real_client(), table, drift_columns = "soil", azimuths = c(0, 45, 90, 135))
  expect_equal(actual, data.frame(lag = expected$dist, value = expected$gamma, pairs = expected$np, azimuth = expected$dir.hor))
})

test_that("a map has the grid that the service chose", {
  table <- data.frame(x = c(3, 90), y = c(7, 45), value = 1:2)
  model <- list(type = "exponential", variance = 1, range = 30)
  kriged <- spartan_krige(real_client(), model, table, list(cell_size = 20))
  expect_equal(kriged[c("x", "y")], list(x = seq(10, 90, 20), y = c(10, 30, 50)))
  expect_equal(kriged$estimate[4, 2], spartan_krige(real_client(), model, table, points = cbind(70, 30))$estimate)
  expect_error(spartan_krige(real_client(), model, table, layers = "sd"), "other layers")
})
