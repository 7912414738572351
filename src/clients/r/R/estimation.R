# From a table to a variogram, a model and a map.

spartan_variogram <- function(client, data, ...) {
  read_columns(ask(client, "variogram", "raw", list(data = data, ...)), c("lag", "value", "pairs"))
}

spartan_fit <- function(client, data, model = NULL, ...) {
  answer <- read_json(ask(client, "fit", "json", list(data = data, model = model, ...)))
  c(read_fit(answer), list(candidates = lapply(answer$candidates, read_fit)))
}

spartan_krige <- function(client, model, data, grid = NULL, ..., points = NULL) {
  fields <- list(model = model, data = data, grid = grid, points = points, ...)
  refuse(fields, "layer", "the result holds both the estimate and the variance")
  response <- ask(client, "kriging", "raw", fields)
  if (is.null(grid)) return(read_columns(response, c("estimate", "variance")))
  values <- read_array(response)
  layers <- lapply(asplit(values, length(dim(values))), function(layer) if (length(dim(layer)) > 1) layer else as.vector(layer))
  c(grid_axes(grid), list(estimate = layers[[1]], variance = layers[[2]]))
}

spartan_cross_validate <- function(client, model, data, ...) {
  answer <- read_json(ask(client, "cross-validation", "json", list(model = model, data = data, ...)))
  columns <- intersect(c("x", "y", "z", "observed", "estimate", "variance"), names(answer))
  list(
    predictions = data.frame(row = answer$rows + 1L, lapply(answer[columns], as.double)),
    rmse = answer$rmse, mean_error = answer$meanError, mean_squared_z = answer$meanSquaredZ
  )
}

read_fit <- function(fit) {
  list(
    model = fit$model, converged = fit$converged, log_likelihood = fit$logLikelihood %||% NA_real_, aic = fit$aic %||% NA_real_,
    weighted_squares = fit$weightedSquares %||% NA_real_, warnings = as.character(fit$warnings)
  )
}
