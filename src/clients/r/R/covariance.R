# Covariances, spectra and scales.

spartan_covariance <- function(client, model, lags, quantity = "covariance") {
  read_array(ask(client, "covariance", "raw", list(model = model, lags = lags, quantity = quantity)))
}

spartan_covariance_matrix <- function(client, model, points, other_points = NULL) {
  if (!is.null(other_points)) other_points <- as_numbers(other_points, "other_points")
  fields <- list(model = model, points = as_numbers(points, "points"), other_points = other_points)
  t(read_array(ask(client, "covariance-matrix", "raw", fields)))
}

spartan_spectral_density <- function(client, model, wavenumbers) {
  read_array(ask(client, "spectral-density", "raw", list(model = model, wavenumbers = wavenumbers)))
}

spartan_integral_range <- function(client, model) {
  answer <- read_json(ask(client, "integral-range", "json", list(model = model)))
  list(integral_range = answer$integralRange, variance = answer$variance)
}

spartan_scale_spectrum <- function(client, model, alphas = NULL) {
  read_columns(ask(client, "scale-spectrum", "raw", list(model = model, alphas = alphas)), c("alpha", "scale", "range"))
}
