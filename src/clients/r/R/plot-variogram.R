# Plots a variogram's bins, and a fit's curves over them, in base graphics.

plot.spartan_variogram <- function(x, fit = NULL, ...) {
  if (!is.null(fit) && !inherits(fit, "spartan_fit")) {
    stop("fit must come from spartan_fit(). To draw a plain model, add ",
         "lines(x$lag, spartan_covariance(client, model, x$lag, \"semivariogram\")) to the plot.", call. = FALSE)
  }
  plot_bins(x, if (!is.null(fit)) plot_of_fit(fit)$curves, ...)
  invisible(x)
}

plot.spartan_fit <- function(x, ...) {
  do.call(plot_bins, c(plot_of_fit(x), with_defaults(list(...), main = paste("Fitted", x$model$type, "model"))), quote = TRUE)
  invisible(x)
}

plot_of_fit <- function(fit) {
  plot <- attr(fit, "plot")
  if (is.list(plot)) plot else stop("The fit has no variogram to plot. ", plot, call. = FALSE)
}

plot_bins <- function(bins, curves, ...) {
  if (nrow(bins) == 0) stop("The variogram has no pairs to plot. Give a larger max_lag.", call. = FALSE)
  directions <- split_by_direction(bins)
  top <- max(bins$value, unlist(lapply(curves, `[[`, "value")))
  options <- with_defaults(
    list(...), xlim = c(0, max(bins$lag)), ylim = c(0, 1.05 * top), xlab = "lag", ylab = "semivariance", pch = 19,
    col = if (length(directions) == 1) "black" else grDevices::hcl.colors(length(directions), "Dark 3")
  )
  colours <- rep_len(options$col, length(directions))
  bins <- do.call(rbind, directions)
  options$col <- rep(colours, vapply(directions, nrow, 0))
  # A point's area grows with its pairs, as its weight does.
  options <- with_defaults(options, cex = 0.5 + sqrt(bins$pairs / max(bins$pairs)))
  do.call(graphics::plot, c(list(bins$lag, bins$value), options), quote = TRUE)
  # A curve along another direction than any bins' is black.
  for (name in names(curves)) graphics::lines(curves[[name]], col = c(colours[names(directions) == name], "black")[1])
  if (length(directions) > 1) graphics::legend("topleft", names(directions), col = colours, pch = options$pch, bty = "n")
}

split_by_direction <- function(bins) {
  bins <- as.data.frame(bins)
  angles <- lapply(intersect(c("azimuth", "dip"), names(bins)), function(angle) paste(angle, signif(bins[[angle]], 3)))
  labels <- if (length(angles) > 0) do.call(paste, c(angles, sep = ", ")) else rep("all", nrow(bins))
  split(bins, factor(labels, unique(labels)))
}
