skip_if_not_installed("gstat")
vgm <- gstat::vgm

in_plane <- list(c(1, 0), c(0, 1), c(1, 2), c(-3, 1))
in_space <- list(c(1, 0, 0), c(0, 1, 0), c(0, 0, 1), c(1, 2, 3), c(-2, 1, 1), c(1, -1, 2))

test_that("each family has gstat's variogram", {
  for (kind in c("Exp", "Gau", "Sph", "Mat", "Ste")) {
    expect_same_variogram(vgm(2, kind, 50, nugget = 0.3, kappa = 1.7), list(1), dimension = 1)
    expect_same_variogram(vgm(2, kind, 50, kappa = 0.8, anis = c(30, 0.4)), in_plane)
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
  expect_equal(actual, data.frame(estimate = expected$var1.pred, variance = expected$var1.var))
  expect_warning(spartan_covariance(real_client(), spartan_from_vgm(model), 1), "measurement_error")
  expect_error(spartan_krige(real_client(), spartan_from_vgm(model), table, points = targets, measurement_error = 1), "twice")
})

test_that("what has no equivalent is refused", {
  expect_error(spartan_from_vgm(vgm(1, "Lin", 10)), "Lin")
  expect_error(spartan_from_vgm(vgm(0, "Nug", 0)), "above 0")
  expect_error(spartan_from_vgm(vgm("Exp")), "Fit it first")
  expect_error(spartan_from_vgm(vgm(1, "Exp", 10, anis = c(0, 0, 0, 1, 0.5)), dimension = 2), "must be 3")
  expect_error(spartan_from_vgm(exponential), "must come from")
  expect_error(spartan_covariance(real_client(), vgm(1, "Exp", 10), 1), "spartan_from_vgm")
})
