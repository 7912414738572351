# From a table to a variogram, a model and a map.

spartan_variogram <- function(client, data, ...) {
  read_columns(ask(client, "variogram", "raw", list(data = data, ...)), c("lag", "value", "pairs", "azimuth", "dip"))
}

spartan_fit <- function(client, data, model = NULL, ...) {
  answer <- read_json(ask(client, "fit", "json", list(data = data, model = model, ...)))
  term <- function(name, kind) vapply(answer$coefficients, `[[`, kind, name)
  c(read_fit(answer), list(
    candidates = lapply(answer$candidates, read_fit),
    coefficients = data.frame(name = term("name", ""), estimate = term("estimate", 0), standard_error = term("standardError", 0)),
    likelihood = answer[["likelihood"]] %||% NA_character_, reason = answer$reason %||% NA_character_, decisive = answer$decisive %||% NA,
    lambda = answer$lambda %||% NA_real_
  ))
}

spartan_krige <- function(client, model, data, grid = NULL, ..., points = NULL) {
  fields <- list(model = model, data = data, grid = grid, points = points, ...)
  refuse(fields, c("layer", "layers"), "the result holds both the estimate and the variance, and spartan_download() gives other layers")
  response <- ask(client, "kriging", "raw", fields)
  grid <- grid_of(response, grid)
  if (is.null(grid)) return(structure(read_columns(response, c("estimate", "variance")), model = fitted_model(response)$model))
  values <- read_array(response)
  layers <- lapply(asplit(values, length(dim(values))), function(layer) if (length(dim(layer)) > 1) layer else as.vector(layer))
  c(grid_axes(grid), list(estimate = layers[[1]], variance = layers[[2]]), fitted_model(response))
}

spartan_cross_validate <- function(client, model, data, ...) {
  response <- ask(client, "cross-validation", "json", list(model = model, data = data, ...))
  answer <- read_json(response)
  columns <- intersect(c("x", "y", "z", "observed", "estimate", "variance"), names(answer))
  predictions <- data.frame(row = answer$rows + 1L, lapply(answer[columns], as.double))
  if (!is.null(answer[["fold"]])) predictions$fold <- answer[["fold"]] + 1L
  c(list(
    predictions = predictions, rmse = answer$rmse, mean_error = answer$meanError, mean_squared_z = answer$meanSquaredZ,
    baseline_rmse = answer$baselineRmse, coverage = answer$coverage
  ), fitted_model(response))
}

read_fit <- function(fit) {
  list(
    model = fit$model, converged = fit$converged, log_likelihood = fit$logLikelihood %||% NA_real_, aic = fit$aic %||% NA_real_,
    weighted_squares = fit$weightedSquares %||% NA_real_, warnings = as.character(fit$warnings),
    standard_errors = vapply(fit$standardErrors, as.double, 0), log_evidence = fit$logEvidence %||% NA_real_,
    probability = fit$probability %||% NA_real_
  )
}
