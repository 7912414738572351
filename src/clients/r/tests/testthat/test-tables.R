# The larger size travels as CSV where it can.
for (rows in c(30, 1200)) {
  validate <- function(data, ...) spartan_cross_validate(real_client(), exponential, data, neighbors = 8, ...)$predictions

  test_that(paste("values and odd names arrive unchanged in", rows, "rows"), {
    for (name in c("Zn, \"total\" (\u00b5g/kg)", "# count", "soil_pH")) {
      table <- random_table(rows)
      table$y <- seq_len(rows)
      given <- cbind(stats::setNames(table[3:1], c(name, "y", "x")), "a;\nb" = "text", day = Sys.Date())
      predictions <- validate(given, value_column = name)
      expect_identical(as.list(predictions[c("x", "y", "observed")]), list(x = table$x, y = as.double(table$y), observed = table$value))
    }
  })

  test_that(paste("missing values warn, and infinite ones fail, in", rows, "rows"), {
    table <- random_table(rows)
    table[2, ] <- NA
    table$value[5] <- NaN
    expect_warning(predictions <- validate(table), "2 of", class = "spartan_warning")
    expect_identical(predictions$row, seq_len(rows)[-c(2, 5)])
    expect_warning(spartan_variogram(real_client(), table), "2 of", class = "spartan_warning")
    table$value[5] <- Inf
    expect_error(validate(table), "Inf", class = "spartan_service_error")
  })

  test_that(paste("factors are read by their labels, and dates are refused, in", rows, "rows"), {
    table <- random_table(rows)
    expect_identical(validate(transform(table, value = factor(c(3, 0.5))))$observed[1:2], c(3, 0.5))
    expect_identical(validate(transform(table, value = c(TRUE, FALSE)))$observed[1:2], c(1, 0))
    expect_error(validate(transform(table, value = factor("clay"))), "clay")
    expect_error(validate(transform(table, value = as.Date("2020-01-02"))), "2020-01-02")
    expect_identical(validate(stats::setNames(table, c("x", "y", "zinc"))), validate(table))
  })

  test_that(paste("a column is found by its number, unless that is a name, in", rows, "rows"), {
    table <- random_table(rows)
    given <- data.frame(zinc = table$value, table[1:2], lead = -table$value)
    expect_identical(validate(given, value_column = 1)$observed, given$zinc)
    expect_identical(validate(given, value_column = "4")$observed, given$lead)
    expect_identical(validate(stats::setNames(given, c("zinc", "x", "y", "1")), value_column = "1")$observed, given$lead)
  })

  test_that(paste("columns are found as in a file, in", rows, "rows"), {
    table <- random_table(rows)
    for (axes in list(c("Easting (m)", "Northing (m)"), c("xcoord", "ycoord"), c("POINT_X", "POINT_Y"))) {
      given <- stats::setNames(table, c(axes, "Zn [ppm]"))
      kriged <- spartan_krige(real_client(), exponential, given, points = given[1:3, ], value_column = "zn", neighbors = 4)
      expect_equal(kriged$estimate, table$value[1:3])
    }
  })

  test_that(paste("a drift column's name can hold a comma in", rows, "rows"), {
    table <- random_table(rows)
    table[["depth, m"]] <- 3 * table$value
    expect_equal(validate(table, drift_columns = "depth, m")$estimate, table$value, tolerance = 1e-6)
  })
}

test_that("kriging on a grid is oriented for image(), with NA where there is no neighbour", {
  table <- data.frame(x = c(0, 20), y = c(10, 0), value = c(1, 2))
  grid <- list(nx = 3, ny = 2, dx = 10, crs = "EPSG:28992")
  expect_warning(map <- spartan_krige(real_client(), exponential, table, grid, max_distance = 1), "no neighbour")
  expect_equal(map[1:4], list(x = c(0, 10, 20), y = c(0, 10), crs = "EPSG:28992", estimate = cbind(c(NA, NA, 2), c(1, NA, NA))))
  line <- spartan_krige(real_client(), c(exponential, dimension = 1), table, list(nx = 2, dx = 20))
  expect_equal(c(line), list(x = c(0, 20), estimate = c(1, 2), variance = c(0, 0)))
})

test_that("many targets go with a large table, and conditional fields honour it", {
  table <- random_table(3000)
  expect_equal(spartan_krige(real_client(), exponential, table, points = table, neighbors = 4)$estimate, table$value)
  field <- spartan_simulate(real_client(), exponential, points = as.matrix(table[1:3, 1:2]), data = table[1:20, ])
  expect_equal(field$values, table$value[1:3], tolerance = 1e-6)
})

test_that("a fit holds what is fixed, and its model goes back in", {
  client <- real_client()
  samples <- utils::read.csv(paste0(client$url, "/sample.csv"))
  fit <- spartan_fit(client, samples, list(type = "matern", nu = 1.5), fit_anisotropy = TRUE)
  expect_identical(fit$model$nu, 1.5)
  expect_identical(fit$candidates[[1]]$aic, fit$aic)
  expect_equal(spartan_cross_validate(client, fit$model, samples)$mean_squared_z, 1, tolerance = 0.3)
})
