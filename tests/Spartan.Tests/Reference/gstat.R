# Writes gstat.json, the answers of R's gstat on seeded data: Rscript gstat.R
library(sp)
library(gstat)
set.seed(1)
n <- 90
sites <- data.frame(x = round(runif(n, 0, 100), 1), y = round(runif(n, 0, 80), 1), z = round(runif(n, 0, 30), 1))
sites$drift <- round(rnorm(n), 2)
sites$value <- round(sin(sites$x / 15) + cos(sites$y / 20) + sites$z / 30 + sites$drift / 2 + rnorm(n, sd = 0.2), 3)
targets <- data.frame(x = c(sites$x[1], 20, 55, 90, 300), y = c(sites$y[1], 30, 70, 10, 300), z = 1:5, drift = c(0, 1, -1, 2, 0))
# Whole coordinates put pairs on the edges of bins, and the last two rows repeat the first two locations.
lattice <- rbind(expand.grid(x = 0:7, y = 0:7), data.frame(x = 0:1, y = 0))
lattice$value <- round(rnorm(nrow(lattice)), 3)

located <- function(table, axes = ~ x + y) {
  coordinates(table) <- axes
  table
}
binned <- function(table, ..., axes = ~ x + y) {
  v <- variogram(value ~ 1, located(table, axes), ...)
  list(lags = v$dist, values = v$gamma, pairs = v$np)
}
kriged <- function(formula, model, ..., axes = ~ x + y) {
  k <- krige(formula, located(sites, axes), located(targets, axes), model, ..., debug.level = 0)
  list(estimate = k$var1.pred, variance = k$var1.var)
}
validated <- function(formula, ...) {
  k <- krige.cv(formula, located(sites), model, ..., verbose = FALSE)
  list(estimate = k$var1.pred, variance = k$var1.var, meanError = mean(k$residual), meanSquaredZ = mean(k$zscore^2))
}
# The means over blocks of 20 by 10, by so many points that gstat's answer has settled.
fine <- expand.grid(x = (1:80 - 40.5) / 4, y = (1:40 - 20.5) / 4)
model <- vgm(1.2, "Exp", 30, 0.1)
fitted <- fit.variogram(variogram(value ~ 1, located(sites)), vgm(1, "Sph", 40, 0.2))

jsonlite::write_json(path = "gstat.json", digits = NA, dataframe = "columns", na = "null", list(
  sites = sites, targets = targets, lattice = lattice,
  variogram = binned(sites),
  cressie = binned(sites, cressie = TRUE),
  directional = binned(sites, alpha = 120, tol.hor = 30),
  spatial = binned(sites, cutoff = 40, axes = ~ x + y + z),
  onEdges = binned(lattice, cutoff = 5, width = 1),
  onDiagonals = binned(lattice, cutoff = 5, width = 1, alpha = 90, tol.hor = 45),
  onNorthDiagonals = binned(lattice, cutoff = 5, width = 1, alpha = 0, tol.hor = 45),
  simple = kriged(value ~ 1, model, beta = 0.4),
  ordinary = kriged(value ~ 1, model),
  quadratic = kriged(value ~ 1, model, degree = 2),
  drift = kriged(value ~ drift, model),
  localLinear = kriged(value ~ x + y, model, nmax = 12),
  radius = kriged(value ~ 1, model, maxdist = 25),
  error = kriged(value ~ 1, vgm(1.2, "Exp", 30, 0.1, Err = 0.3)),
  rotated = kriged(value ~ 1, vgm(1.2, "Exp", 30, 0.1, anis = c(35, 20, 50, 0.5, 0.2)), axes = ~ x + y + z),
  block = kriged(value ~ x + y, model, block = fine),
  localBlock = kriged(value ~ 1, model, block = fine, nmax = 12),
  validation = validated(value ~ x + y),
  localValidation = validated(value ~ 1, nmax = 10),
  fit = list(weightedSquares = attr(fitted, "SSErr"))
))
