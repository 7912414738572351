# Plots maps, fields and values at points in base graphics. A plot of one panel keeps its axes, so points() and lines() can add to it.

max_panels <- 9
# The room for the colour key, as a share of the map's width. The key lies within the plot, because a wider margin would have to be
# restored afterwards, which would misplace whatever the user adds.
key_share <- 0.3

plot.spartan_map <- function(x, layers = NULL, ..., slice = 1, col = grDevices::hcl.colors(64)) {
  axes <- require_axes(x, 1:3, "plot()")
  panels <- chosen_layers(layers_of(x), layers)
  if (length(axes) == 3) {
    if (!isTRUE(slice %in% seq_along(axes$z))) stop(sprintf("slice must be a number from 1 to %d.", length(axes$z)), call. = FALSE)
    panels <- lapply(panels, function(values) array(values, lengths(axes))[, , slice])
    names(panels) <- paste(names(panels), "at z =", format(axes$z[slice]))
  }
  if (length(panels) > 1) {
    shape <- if (length(axes) == 1) c(3, 1) else c(diff(edges_of(x, "x")) * (1 + key_share), diff(edges_of(x, "y")) * aspect_of(x))
    before <- graphics::par(mfrow = best_layout(length(panels), shape))
    on.exit(graphics::par(before))
  }
  # Realisations are of one quantity, so they share their colours.
  shared <- if (inherits(x, "spartan_field")) unlist(panels, use.names = FALSE)
  for (name in names(panels)) {
    options <- with_defaults(list(...), main = name, xlab = "x", ylab = if (length(axes) == 1) name else "y")
    if (length(axes) == 1) {
      do.call(graphics::plot, c(list(axes$x, panels[[name]]), with_defaults(options, type = "l")), quote = TRUE)
    } else {
      plot_cells(x, as.double(panels[[name]]), col, with_defaults(options, zlim = limits_of(shared %||% panels[[name]])))
    }
  }
  invisible(x)
}

plot.spartan_field <- function(x, layers = NULL, ..., slice = 1, col = grDevices::hcl.colors(64)) {
  if (length(axes_of(x)) > 0) return(plot.spartan_map(x, layers, ..., slice = slice, col = col))
  plot_places(chosen_layers(layers_of(x), layers), attr(x, "places"), col, list(...))
  invisible(x)
}

plot.spartan_table <- function(x, layers = NULL, ..., col = grDevices::hcl.colors(64)) {
  places <- attr(x, "places")
  if (!has_places(x) || length(c(places$coordinates, places$geojson)) == 0) {
    warn("The result's places are not known, so its columns are drawn against each other. For a map, plot it before changing its rows.")
    return(NextMethod())
  }
  columns <- Filter(is.numeric, as.list(x))
  if (is.null(layers)) columns <- columns[grepl("^(estimate|variance|sd|(quantile|above|below):.*)$", names(columns))]
  plot_places(chosen_layers(columns, layers), places, col, list(...))
  invisible(x)
}

# Points whose coordinates R has are drawn here, and other features by sf.
plot_places <- function(panels, places, col, options) {
  places$coordinates <- known_coordinates(places)
  if (length(places$coordinates) == 0) {
    require_package("sf", "Plotting these features")
    features <- sf::st_sf(list2DF(panels), geometry = geometry_of(places))
    return(do.call(plot, c(list(features), with_defaults(options, pch = 19)), quote = TRUE))
  }
  if (length(panels) > 1) {
    before <- graphics::par(mfrow = best_layout(length(panels), c(1 + key_share, 1)))
    on.exit(graphics::par(before))
  }
  for (name in names(panels)) plot_points(places, panels[[name]], name, col, with_defaults(options, main = name, xlab = "x", pch = 19))
}

plot_points <- function(places, values, name, col, options) {
  x <- places$coordinates[[1]]
  if (length(places$coordinates) == 1) {
    return(do.call(graphics::plot, c(list(x, values), with_defaults(options, ylab = name)), quote = TRUE))
  }
  y <- places$coordinates[[2]]
  limits <- options[["zlim"]] %||% limits_of(values)
  breaks <- seq(limits[1], limits[2], length.out = length(col) + 1)
  edges <- lapply(list(x = x, y = y), function(axis) grDevices::extendrange(limits_of(axis)))
  options <- with_defaults(
    options[names(options) != "zlim"], ylab = "y", asp = aspect_of(list(crs = places$crs, y = y)), bty = "n",
    xlim = edges$x + c(0, key_share) * diff(edges$x), ylim = edges$y
  )
  do.call(graphics::plot, c(list(x, y, col = col[cut(values, breaks, labels = FALSE, include.lowest = TRUE)]), options), quote = TRUE)
  draw_key(breaks, col, edges)
}

chosen_layers <- function(all, layers) {
  if (is.null(layers)) {
    if (length(all) > max_panels) message(sprintf("Showing the first %d of %d. Choose others with layers.", max_panels, length(all)))
    return(utils::head(all, max_panels))
  }
  if (!all(layers %in% if (is.numeric(layers)) seq_along(all) else names(all))) {
    stop("layers must be names or numbers of the result's own: ", toString(names(all), 80), ".", call. = FALSE)
  }
  all[layers]
}

# The rows and columns in which panels of this width and height come out largest.
best_layout <- function(count, shape) {
  rows <- seq_len(count)
  columns <- ceiling(count / rows)
  device <- graphics::par("din")
  best <- which.max(pmin(device[1] / columns / shape[1], device[2] / rows / shape[2]))
  c(rows[best], columns[best])
}

# A degree of longitude shrinks with the cosine of the latitude. Beyond 80 degrees that would leave the map no width.
aspect_of <- function(result) {
  if (is_geographic(crs_name(result[["crs"]], "crs"))) 1 / cospi(min(abs(mean(result$y)), 80) / 180) else 1
}

limits_of <- function(values) {
  limits <- if (any(is.finite(values))) range(values, finite = TRUE) else c(0, 1)
  if (diff(limits) > 0) limits else limits + c(-0.5, 0.5) * max(abs(limits), 1)
}

plot_cells <- function(result, values, col, options) {
  edges <- lapply(c(x = "x", y = "y"), function(axis) {
    seq(edges_of(result, axis)[1], edges_of(result, axis)[2], length.out = length(result[[axis]]) + 1)
  })
  can_raster <- identical(grDevices::dev.capabilities("rasterImage")$rasterImage, "yes")
  room <- range(edges$x) + c(0, key_share) * diff(range(edges$x))
  options <- with_defaults(options, asp = aspect_of(result), xlim = room, useRaster = can_raster, bty = "n")
  do.call(graphics::image, c(edges, list(z = matrix(values, length(result$x)), col = col), options), quote = TRUE)
  draw_key(options[["breaks"]] %||% seq(options$zlim[1], options$zlim[2], length.out = length(col) + 1), col, edges)
}

draw_key <- function(breaks, col, edges) {
  frame <- graphics::par("usr")
  sides <- min(max(edges$x), frame[2]) + c(0.1, 0.3) * graphics::xinch(graphics::par("cex"))
  ends <- c(max(min(edges$y), frame[3]), min(max(edges$y), frame[4]))
  height_of <- function(value) ends[1] + diff(ends) * (value - min(breaks)) / diff(range(breaks))
  graphics::rect(sides[1], height_of(utils::head(breaks, -1)), sides[2], height_of(breaks[-1]), col = col, border = col, xpd = NA)
  ticks <- Filter(function(tick) tick >= min(breaks) && tick <= max(breaks), pretty(breaks))
  graphics::text(sides[2], height_of(ticks), format(ticks, trim = TRUE), pos = 4, offset = 0.3, cex = 0.8, xpd = NA)
}
