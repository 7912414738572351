# Converts gstat's variogram models. Only exact equivalents are made.

vgm_types <- c(
  Exp = "exponential", Gau = "gaussian", Sph = "spherical", Cir = "circular", Pen = "pentaspherical", Exc = "stable",
  Mat = "matern", Ste = "matern", Bes = "matern", Hol = "j-bessel", Wav = "j-bessel", Per = "j-bessel", Pow = "power", Lin = "power"
)

vgm_refusals <- c(
  Lin = "with a range it is valid only in one dimension. With range 0 it has no sill, and can be converted",
  Log = "it is neither a covariance nor a power of the distance",
  Spl = "it is a spline's generalised covariance, not a variogram",
  Leg = "it is for angles on a sphere",
  Int = "it is a constant, which is not 0 at distance 0. Kriging estimates the mean anyway"
)

spartan_from_vgm <- function(vgm, dimension = NULL, longlat = NULL) {
  if (!inherits(vgm, "variogramModel")) stop("vgm must come from gstat's vgm() or fit.variogram().", call. = FALSE)
  if (!is.null(longlat)) require_flag(longlat, "longlat")
  kinds <- as.character(vgm$model)
  is_convertible <- kinds %in% c(names(vgm_types), "Nug", "Err") & !(kinds == "Lin" & !vgm$range %in% c(0, NA))
  for (kind in kinds[!is_convertible]) {
    reason <- if (kind %in% names(vgm_refusals)) vgm_refusals[[kind]] else "it is unknown here"
    stop(sprintf("The service has no equivalent of gstat's %s model: %s.", kind, reason), call. = FALSE)
  }
  if (anyNA(vgm) || any(vgm$psill < 0)) stop("vgm must have all its parameters, and no negative sill. Fit it first.", call. = FALSE)
  # A fit can leave a sill at 0, which adds nothing and which the service refuses.
  structures <- vgm[kinds %in% names(vgm_types) & vgm$psill > 0, ]
  nugget <- sum(vgm$psill[kinds == "Nug"])
  if (nrow(structures) == 0 && nugget == 0) stop("vgm needs a structure or a nugget with a sill above 0.", call. = FALSE)
  dimension <- vgm_dimension(structures, dimension)

  parts <- lapply(seq_len(nrow(structures)), function(row) vgm_part(structures[row, ], dimension, longlat))
  model <- if (length(parts) == 0) list(type = "nugget") else if (length(parts) == 1) parts[[1]] else list(type = "sum", components = parts)
  model$dimension <- dimension
  model$nugget <- nugget
  if ("Err" %in% kinds) model$measurement_error <- sum(vgm$psill[kinds == "Err"])
  model
}

vgm_dimension <- function(structures, dimension) {
  minimum <- if (any(structures$ang2 != 0, structures$ang3 != 0, structures$anis2 != 1)) 3 else if (any(structures$anis1 != 1)) 2 else 1
  dimension <- dimension %||% max(minimum, 2)
  if (!is.numeric(dimension) || !isTRUE(dimension %in% minimum:3)) {
    stop(sprintf("dimension must be %s for this model.", paste(minimum:3, collapse = " or ")), call. = FALSE)
  }
  if ("Per" %in% structures$model && dimension > 1) stop("Per is valid only in one dimension. Give dimension = 1.", call. = FALSE)
  if ("Cir" %in% structures$model && dimension > 2) stop("Cir is valid only in one or two dimensions.", call. = FALSE)
  dimension
}

# The range, and the family's further parameters.
vgm_shape <- function(kind, range, kappa) {
  if (kind == "Pow" && range >= 2) stop("Pow's exponent, its range, must be below 2. At 2 it describes a linear trend.", call. = FALSE)
  switch(kind,
    Exc = list(range = range, alpha = kappa),
    Mat = list(range = range, nu = kappa),
    # Stein's form is the Matern at 2 sqrt(kappa) times the distance.
    Ste = list(range = range / (2 * sqrt(kappa)), nu = kappa),
    Bes = list(range = range, nu = 1),
    # The j-bessel correlation is sin(h) / h at nu = 1/2, and cos(h) at nu = -1/2.
    Hol = list(range = range, nu = 0.5),
    Wav = list(range = range / pi, nu = 0.5),
    Per = list(range = range / (2 * pi), nu = -0.5),
    # The sill is the semivariance at one of gstat's units of length, which for longitude and latitude is a kilometre.
    Pow = list(range = 1, alpha = range),
    Lin = list(range = 1, alpha = 1),
    list(range = range)
  )
}

vgm_part <- function(row, dimension, longlat) {
  kind <- as.character(row$model)
  part <- c(list(type = vgm_types[[kind]], variance = row$psill), vgm_shape(kind, row$range, row$kappa))
  if (isTRUE(longlat)) part$range <- part$range * metres_per_kilometre
  # The unit depends on the data, which only a later call has.
  if (is.null(longlat)) attr(part, "gstat_range") <- part$range
  if (row$anis1 != 1 || row$anis2 != 1) {
    part$anisotropy <- list(azimuth = row$ang1, ratio = row$anis1)
    if (dimension == 3) part$anisotropy <- c(part$anisotropy, dip = row$ang2, roll = row$ang3, verticalRatio = row$anis2)
  }
  part
}
