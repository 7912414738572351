# Fits a model, and keeps with it what its plot and later calls need.

# The options that say how to search, and those that say how to bin. The rest describe the data, and stay with the fit.
fitter_options <- c("method", "fitAnisotropy", "fitCutoff", "families")
binning_options <- c("maxLag", "bins", "azimuth", "angleTolerance", "estimator")

curve_points <- 200

spartan_fit <- function(client, data, model = NULL, ..., formula = NULL, progress = TRUE) {
  arguments <- in_meant_order(list(data = data, model = model, ..., formula = formula), c("data", "model"))
  given <- with_fit_options(open_inputs(fields_of(arguments)))
  request <- prepare(client, "fit", given)
  answer <- read_json(ask(client, "fit", "json", request$fields, new_progress(progress, "Fitting")))
  term <- function(name, kind) vapply(answer$coefficients, `[[`, kind, name)
  coefficients <- data.frame(
    name = with_labels(term("name", ""), request$labels), estimate = term("estimate", 0), standard_error = term("standardError", 0)
  )
  fit <- c(read_fit(answer), list(
    candidates = lapply(answer$candidates, read_fit), coefficients = coefficients,
    likelihood = answer[["likelihood"]] %||% NA_character_, reason = answer$reason %||% NA_character_, decisive = answer$decisive %||% NA,
    lambda = answer$lambda %||% NA_real_
  ))

  options <- given[setdiff(names(given), c("data", "model", "dimension", fitter_options, binning_options))]
  options$lambda <- answer$lambda
  options$measurementError <- options[["measurementError"]] %||% in_service_names(given[["model"]])[["measurementError"]]
  # The plot is fetched now, so that a fit holds neither the data nor the client's key. A fit is good without it.
  plot <- tryCatch(quietly(fit_plot(client, request$fields, fit$model, options, progress)), spartan_error = conditionMessage)
  subject <- subject_of(request$fields, request$crs)
  subject$lambda <- answer$lambda %||% subject$lambda
  structure(fit, options = options, subject = subject, plot = plot, class = c("spartan_fit", "list"))
}

read_fit <- function(fit) {
  list(
    model = fit$model, converged = fit$converged, log_likelihood = fit$logLikelihood %||% NA_real_, aic = fit$aic %||% NA_real_,
    weighted_squares = fit$weightedSquares %||% NA_real_, warnings = setdiff(as.character(fit$warnings), unused_raster),
    standard_errors = vapply(fit$standardErrors, as.double, 0), log_evidence = fit$logEvidence %||% NA_real_,
    probability = fit$probability %||% NA_real_
  )
}

# The `bins` of the residuals' variogram and the model's `curves`, along and across the major axis if the model has one.
fit_plot <- function(client, fields, model, options, progress) {
  fields <- fields[setdiff(names(fields), c("model", "measurementError", fitter_options))]
  fields$dimension <- dimension_of(list(model = model))
  fields$lambda <- options[["lambda"]]
  anisotropy <- Find(Negate(is.null), lapply(c(list(model), model[["components"]]), `[[`, "anisotropy"))
  if (!is.null(anisotropy) && is.null(fields[["azimuth"]])) {
    fields$azimuths <- ((anisotropy[["azimuth"]] %||% 0) + c(0, 90)) %% 180
    if (fields$dimension == 3) fields[c("azimuths", "dips")] <- list(c(fields$azimuths, 0), c(0, 0, 90))
  }
  bins <- read_variogram(client, fields, new_progress(progress, "Variogram"))
  curves <- lapply(split_by_direction(bins), function(direction) {
    lags <- seq(0, max(direction$lag), length.out = curve_points + 1)[-1]
    azimuth <- direction[["azimuth"]][1] %||% fields[["azimuth"]] %||% 0
    values <- mean_semivariogram(client, model, lags, azimuth, direction[["dip"]][1] %||% 0, attr(bins, "angle_tolerance") %||% 0)
    data.frame(lag = lags, value = values + (options[["measurementError"]] %||% 0))
  })
  list(bins = bins, curves = curves)
}

# A bin holds pairs on both sides of its direction, so the points should match the model's mean over that fan. It is taken at the middles
# of ten equal sectors.
mean_semivariogram <- function(client, model, lags, azimuth, dip, tolerance) {
  dimension <- dimension_of(list(model = model))
  if (dimension == 1) return(spartan_covariance(client, model, lags, "semivariogram"))
  turns <- (azimuth + tolerance * seq(-0.9, 0.9, by = 0.2)) / 180
  units <- cbind(sinpi(turns) * cospi(dip / 180), cospi(turns) * cospi(dip / 180), sinpi(dip / 180))[, seq_len(dimension)]
  rowMeans(matrix(spartan_covariance(client, model, kronecker(units, lags), "semivariogram"), length(lags)))
}
