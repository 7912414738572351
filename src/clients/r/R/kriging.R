# Kriging and cross-validation.

spartan_krige <- function(client, model, data, grid = NULL, ..., points = NULL, formula = NULL, progress = TRUE) {
  arguments <- list(model = model, data = data, grid = grid, points = points, ..., formula = formula)
  arguments <- in_meant_order(arguments, c("model", "data", "grid"))
  request <- prepare(client, "kriging", arguments, needs_model = TRUE)
  fields <- request$fields
  refuse(fields, "layer", "the result holds both the estimate and the variance, or whichever layers are named in layers")
  # The answer's arrays have no names, so the layers are spelt here as the service spells them.
  if (!is.null(fields[["layers"]])) fields$layers <- unlist(strsplit(tolower(gsub("\\s", "", unlist(fields$layers))), ",", fixed = TRUE))
  layers <- fields[["layers"]] %||% c("estimate", "variance")
  progress <- new_progress(progress, if (isTRUE(fields[["fit"]])) "Fitting and kriging" else "Kriging")

  if (request$in_geojson) return(read_features(ask(client, "kriging", "geojson", fields, progress), layers, request$crs))
  response <- ask(client, "kriging", "raw", fields, progress)
  grid <- grid_of(response, request)
  if (is.null(grid)) return(at_targets(read_columns(response, layers), request, read_notes(response)))
  values <- read_array(response)
  values <- lapply(asplit(values, length(dim(values))), function(layer) if (length(dim(layer)) > 1) layer else as.vector(layer))
  on_grid(c(stats::setNames(values, layers), read_notes(response)), grid, "spartan_map")
}

spartan_cross_validate <- function(client, model, data, ..., formula = NULL, progress = TRUE) {
  arguments <- in_meant_order(list(model = model, data = data, ..., formula = formula), c("model", "data"))
  request <- prepare(client, "cross-validation", arguments, needs_model = TRUE)
  response <- ask(client, "cross-validation", "json", request$fields, new_progress(progress, "Cross-validating"))
  answer <- read_json(response)
  columns <- intersect(c("x", "y", "z", "observed", "estimate", "variance"), names(answer))
  predictions <- data.frame(row = answer$rows + 1L, lapply(answer[columns], as.double))
  if (!is.null(answer[["fold"]])) predictions$fold <- answer[["fold"]] + 1L
  scores <- list(
    predictions = predictions, rmse = answer$rmse, mean_error = answer$meanError, mean_squared_z = answer$meanSquaredZ,
    baseline_rmse = answer$baselineRmse, coverage = answer$coverage
  )
  structure(c(scores, read_notes(response)), crs = request$crs, class = c("spartan_cross_validation", "list"))
}
