# Rscript surveys.R OUT.json draws small subsets of real surveys, and records the error of gstat's usual workflow on the other rows.
# The surveys ship with the packages sp, gstat and fields, whose help pages credit those who collected them.
library(gstat)
data(meuse, package = "sp")
data(jura, coalash, sic97, sic2004, walker, oxford, package = "gstat")
data(COmonthlyMet, NorthAmericanRainfall, ozone2, package = "fields")
set.seed(1)

survey <- function(places, values) {
  rows <- na.omit(data.frame(x = places[, 1], y = places[, 2], value = as.numeric(values)))
  rows <- rows[!duplicated(rows[1:2]), ]
  if (nrow(rows) > 700) rows[sample(nrow(rows), 700), ] else rows
}

jura <- rbind(jura.pred, jura.val)
radiation <- rbind(sic.val, sic.test)
soil <- oxford[c("XCOORD", "YCOORD")]
sets <- list(
  meuse_cadmium = survey(meuse, log(meuse$cadmium)), meuse_matter = survey(meuse, meuse$om),
  meuse_elevation = survey(meuse, meuse$elev), meuse_copper = survey(meuse, meuse$copper),
  jura_chromium = survey(jura, jura$Cr), jura_lead = survey(jura, log(jura$Pb)), jura_zinc = survey(jura, jura$Zn),
  jura_cobalt = survey(jura, jura$Co), coal_ash = survey(coalash, coalash$coalash),
  swiss_rain = survey(sp::coordinates(sic_full), sic_full$rainfall), radiation = survey(radiation[c("x", "y")], radiation$dayx),
  walker_lake = survey(sp::coordinates(walker), walker$V), oxford_ph = survey(soil, oxford$PH1),
  oxford_magnesium = survey(soil, log(oxford$MG1)), colorado_heat = survey(CO.loc, CO.tmax.MAM.climate),
  colorado_rain = survey(CO.loc, log(CO.ppt.MAM.climate)),
  american_rain = survey(NorthAmericanRainfall$x.s, NorthAmericanRainfall$precip), ozone = survey(ozone2$lon.lat, ozone2$y[16, ])
)

gstat_rmse <- function(known, hidden) {
  model <- fit.variogram(variogram(value ~ 1, ~ x + y, known), vgm(c("Exp", "Sph", "Mat")))
  sqrt(mean((krige(value ~ 1, ~ x + y, known, hidden, model, debug.level = 0)$var1.pred - hidden$value)^2))
}

splits <- list()
for (name in names(sets)) {
  for (size in rep(c(25, 50, 100), each = 4)) {
    rows <- sample(nrow(sets[[name]]), size)
    # Where gstat's fit fails there is nothing to compare with.
    rmse <- tryCatch(suppressWarnings(gstat_rmse(sets[[name]][rows, ], sets[[name]][-rows, ])), error = function(failure) NA)
    if (!is.na(rmse)) splits[[length(splits) + 1]] <- list(name = name, rows = rows - 1, rmse = rmse)
  }
}
jsonlite::write_json(list(sets = lapply(sets, as.matrix), splits = splits), commandArgs(TRUE)[1], auto_unbox = TRUE, digits = NA)
