skip_without_spatial()

formulas <- c(
  zinc ~ 1, zinc ~ dist + soil, sqrt(zinc) ~ sqrt(dist) + soil, I(log(zinc)) ~ soil * dist, zinc ~ x + y, zinc ~ y,
  zinc ~ x + y + sqrt(dist), zinc ~ I(dist > 0.8) + x:dist, zinc ~ factor(dist > 0.8) + exp(-dist)
)

for (formula in formulas) {
  test_that(paste(deparse1(formula), "gives gstat's map and variogram"), {
    expected <- gstat_survey(formula)
    at_points <- krige_survey(survey_table(), formula, points = survey_cells())
    expect_equal(c(at_points), list(estimate = expected$var1.pred, variance = expected$var1.var), tolerance = 1e-6)
    # The sites take their covariates from the raster here.
    for (raster in list(survey_raster(), stars::st_as_stars(survey_cells()) |> sf::st_set_crs(28992))) {
      map <- krige_survey(as_points(survey_table()[c("x", "y", "zinc")]), raster, formula)
      expect_equal(cbind(at_cells(map), at_cells(map, "variance")), cbind(expected$var1.pred, expected$var1.var), tolerance = 1e-6)
      expect_identical(sum(is.na(map$estimate)), 4L)
    }
    bins <- spartan_variogram(real_client(), as_points(survey_table()), formula)
    expect_equal(bins$value, gstat::variogram(formula, ~ x + y, survey_table())$gamma, tolerance = 1e-6)
  })
}

test_that("log() on the left gives layers in the data's units", {
  logs <- gstat_survey(log(zinc) ~ sqrt(dist) + soil)
  layers <- c("estimate", "quantile:0.5", "above:1.4")
  map <- krige_survey(as_points(survey_table()), survey_raster(), log(zinc) ~ sqrt(dist) + soil, layers = layers)
  expect_equal(at_cells(map), exp(logs$var1.pred + logs$var1.var / 2))
  expect_equal(at_cells(map, "quantile:0.5"), exp(logs$var1.pred))
  expect_equal(at_cells(map, "above:1.4"), plnorm(1.4, logs$var1.pred, sqrt(logs$var1.var), lower.tail = FALSE))
})

test_that("poly() and scale() keep at the targets what they learnt from the data", {
  few <- survey_cells()[c(3, 20), ]
  actual <- krige_survey(survey_table(), zinc ~ poly(dist, 2) + scale(y), points = few)
  expect_equal(actual$estimate, gstat_survey(zinc ~ dist + I(dist^2) + y, few)$var1.pred, tolerance = 1e-6)
})

test_that("coordinates work on any grid, and at points in another system", {
  sites <- as_points(survey_table())
  expected <- gstat_survey(zinc ~ y)$var1.pred
  expect_equal(at_cells(krige_survey(sites, list(nx = 10, ny = 7, dx = 100, dy = 80, x0 = 180050, y0 = 330040), zinc ~ y)), expected)
  expect_equal(krige_survey(sites, zinc ~ y, points = as.matrix(survey_cells()[1:2]))$estimate, expected)
  elsewhere <- sf::st_transform(as_points(survey_cells()), 32631)
  expect_equal(krige_survey(sites, zinc ~ y, points = elsewhere)$estimate, expected, tolerance = 1e-4)
  quadratic <- krige_survey(sites, zinc ~ x + y + I(x^2) + I(y^2) + y:x, list(cell_size = 200))
  expect_identical(quadratic, krige_survey(sites, list(cell_size = 200), value_column = "zinc", trend = "quadratic"))
  expect_error(krige_survey(sites, zinc ~ y), "grid with nx and ny")
})

test_that("a fit has the coefficients of lm, under the categories' labels", {
  table <- survey_table()
  fit <- function(data, ...) spartan_fit(real_client(), data, list(type = "nugget"), ...)$coefficients
  table$soil <- factor(table$soil, sort(soils))
  computed <- fit(table, log(zinc) ~ sqrt(dist) + soil)
  expect_identical(computed$name, c("intercept", "sqrt(dist)", "soil=peat", "soil=sand"))
  expect_equal(computed$estimate, unname(coef(lm(log(zinc) ~ sqrt(dist) + soil, table))))
  from_raster <- fit(table[c("x", "y", "zinc")], zinc ~ soil, raster = survey_raster())
  expect_identical(from_raster$name, c("intercept", "soil=clay", "soil=peat"))
  expect_equal(from_raster$estimate, unname(coef(lm(zinc ~ soil, survey_table()))))
})

test_that("cross-validation and conditional fields take formulas", {
  table <- survey_table()
  expected <- gstat::krige.cv(zinc ~ sqrt(dist), ~ x + y, table, gstat::vgm(0.3, "Sph", 400, 0.05), verbose = FALSE)
  expect_equal(spartan_cross_validate(real_client(), survey_model, table, zinc ~ sqrt(dist))$predictions$estimate, expected$var1.pred)
  fields <- spartan_simulate(real_client(), survey_model, survey_raster(), log(zinc) ~ sqrt(dist) + soil, data = as_points(table),
                             realizations = 400, seed = 1)
  fields$mean <- apply(log(fields$values), 1:2, mean)
  logs <- gstat_survey(log(zinc) ~ sqrt(dist) + soil)
  expect_lt(max(abs(at_cells(fields, "mean") - logs$var1.pred) / sqrt(logs$var1.var / 400)), 4)
})

test_that("the formula may come first, as in gstat, with the model last or fitted", {
  in_gstats_order <- spartan_krige(real_client(), zinc ~ dist, survey_table(), survey_cells(), survey_model)
  expect_equal(in_gstats_order$estimate, gstat_survey(zinc ~ dist)$var1.pred)
  map <- spartan_krige(real_client(), log(zinc) ~ dist, survey_table(), survey_raster(), fit = TRUE)
  expect_identical(map$model, spartan_fit(real_client(), survey_table(), log(zinc) ~ dist)$model)
})

test_that("a saved fit keeps its raster, and a raster as grid takes its place", {
  sites <- as_points(survey_table())
  fit <- unserialize(serialize(spartan_fit(real_client(), sites, log(zinc) ~ sqrt(dist), raster = survey_raster()), NULL))
  krige <- function(model, ...) spartan_krige(real_client(), model, sites, ...)
  expect_identical(krige(fit), krige(fit$model, log(zinc) ~ sqrt(dist), survey_raster()))
  further <- survey_raster()[["dist"]] + 1
  expect_identical(krige(fit, further), krige(fit$model, log(zinc) ~ sqrt(dist), further))
})

test_that("constants, odd names and missing values are handled as lm does", {
  threshold <- 0.8
  rename <- function(table) stats::setNames(table, sub("soil", "soil (top)", names(table)))
  actual <- krige_survey(rename(survey_table()), zinc ~ I(dist > threshold) + `soil (top)`, points = rename(survey_cells()))
  expect_equal(actual$estimate, gstat_survey(zinc ~ I(dist > 0.8) + soil)$var1.pred)
  table <- survey_table()
  table$dist[3] <- NA
  expect_warning(checked <- spartan_cross_validate(real_client(), survey_model, table, zinc ~ poly(dist, 2)), "1 of 40")
  expect_identical(checked$predictions$row, (1:40)[-3])
})

test_that("categories are matched by their labels, and unknown ones are never guessed", {
  reordered <- transform(survey_cells(), soil = factor(soil, rev(soils)))
  expected <- gstat_survey(zinc ~ sqrt(dist) + soil)$var1.pred
  expect_equal(krige_survey(survey_table(), zinc ~ sqrt(dist) + soil, points = reordered)$estimate, expected)
  no_peat <- subset(survey_table(), soil != "peat")
  for (formula in c(zinc ~ soil, zinc ~ sqrt(dist) + soil)) {
    expect_warning(map <- krige_survey(no_peat, survey_raster(), formula), "'peat', which no datum has")
    expect_identical(is.na(at_cells(map)), survey_cells()$soil == "peat")
    expect_error(krige_survey(no_peat, formula, points = survey_cells()), "peat")
    expect_error(krige_survey(transform(no_peat, soil = as.integer(soil)), survey_raster(), formula), "numbers in data and categories")
  }
})

test_that("a formula that cannot be followed is refused", {
  table <- survey_table()
  krige <- function(...) krige_survey(table, ..., points = survey_cells())
  expect_error(krige(zinc ~ dist - 1), "intercept")
  expect_error(krige(zinc ~ .), "dot")
  expect_error(krige(zinc ~ offset(dist)), "offset")
  expect_error(krige(zinc ~ sqrt(depth)), "depth, which is not a column")
  expect_error(krige(log(zinc) ~ 1, data_transform = "box-cox"), "data_transform cannot be given beside")
  expect_error(krige(zinc ~ 1, drift_columns = "dist"), "drift_columns cannot be given beside")
  expect_error(krige(formula = "zinc ~ 1"), "must be a formula")
  loose <- table$dist
  expect_error(krige(zinc ~ sqrt(loose)), "loose, which is not a column")
  for (formula in c(zinc ~ dist, zinc ~ sqrt(dist))) expect_error(krige_survey(table, formula), "needs dist at the targets")
  expect_error(krige_survey(table, zinc ~ sqrt(dist), raster = survey_raster()[["soil"]]), "dist, which raster lacks")
})
