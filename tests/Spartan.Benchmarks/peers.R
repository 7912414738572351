# Rscript peers.R WORK TABLE.csv prints the least seconds of gstat's runs, or for a fit of fields', and the mean of its answer.
library(sp)
library(gstat)
# spatialProcess finds its covariance by name.
suppressMessages(library(fields))
arguments <- commandArgs(trailingOnly = TRUE)
if (arguments[1] == "conditional") {
  # The Meuse survey ships with sp. It is written out so that the service gets the same table.
  data(meuse, meuse.grid, package = "sp")
  write.csv(data.frame(x = meuse$x, y = meuse$y, value = log(meuse$zinc)), arguments[2])
  flood_plain <- SpatialPixels(SpatialPoints(meuse.grid[c("x", "y")]))
}
sites <- read.csv(arguments[2])
coordinates(sites) <- ~ x + y
cells <- SpatialGrid(GridTopology(c(1, 1), c(2, 2), c(500, 500)))

work <- switch(arguments[1],
  variogram = function() variogram(value ~ 1, sites, cutoff = 450)$gamma,
  local = function() krige(value ~ 1, sites, cells, vgm(1, "Exp", 100, 0.1), nmax = 32, debug.level = 0)$var1.pred,
  fit = function() fields::spatialProcess(coordinates(sites), sites$value, mKrig.args = list(m = 1))$summary[["tau"]]^2,
  conditional = function() {
    model <- vgm(0.59, "Sph", 897, 0.05)
    as.matrix(krige(value ~ 1, sites, flood_plain, model, nmax = 30, nsim = 100, debug.level = 0)@data)
  }
)
seconds <- numeric(3)
for (run in seq_along(seconds)) seconds[run] <- system.time(answer <- work())[["elapsed"]]
cat(format(c(min(seconds), mean(answer)), digits = 15))
