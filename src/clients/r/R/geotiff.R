# Writes a raster's layers as the plainest GeoTIFF: float64, unpacked, with one strip for each band.
# So a raster from stars, terra or a formula takes one way to the service, with every digit and with no file on disk.

# The layers that `columns` names, or else the first, which then only tells where the map has values.
as_geotiff <- function(cells, columns) {
  grid <- cells$grid
  layers <- cells$table[is_named(names(cells$table), columns)]
  if (ncol(cells$table) == 0) stop("The raster has no values. For its cells alone, give it as grid.", call. = FALSE)
  # If a name is not among the layers, the service's error lists them all.
  if (length(layers) == 0) layers <- if (length(columns) == 0) cells$table[1] else cells$table
  order <- north_first(c(grid$nx, grid$ny))
  strips <- lapply(unname(layers), function(layer) writeBin(as_band(layer)[order], raw(), endian = "little"))
  bands <- length(strips)
  header_bytes <- 8
  tags <- list(
    tiff_tag(256, "long", grid$nx), # ImageWidth
    tiff_tag(257, "long", grid$ny), # ImageLength
    tiff_tag(258, "short", rep(64, bands)), # BitsPerSample
    tiff_tag(262, "short", 1), # PhotometricInterpretation: grey
    tiff_tag(273, "long", header_bytes + (seq_len(bands) - 1) * lengths(strips)), # StripOffsets
    tiff_tag(277, "short", bands), # SamplesPerPixel
    tiff_tag(278, "long", grid$ny), # RowsPerStrip
    tiff_tag(279, "long", lengths(strips)), # StripByteCounts
    tiff_tag(284, "short", 2), # PlanarConfiguration: band by band
    if (bands > 1) tiff_tag(338, "short", rep(0, bands - 1)), # ExtraSamples
    tiff_tag(339, "short", rep(3, bands)), # SampleFormat: floating point
    tiff_tag(33550, "double", c(grid$dx, grid$dy, 0)), # ModelPixelScale
    tiff_tag(33922, "double", c(0, 0, 0, grid$x0 - grid$dx / 2, grid$y0 + (grid$ny - 0.5) * grid$dy, 0)), # ModelTiepoint
    if (!is.null(cells$crs)) tiff_tag(34735, "short", geo_keys(cells$crs)), # GeoKeyDirectory
    tiff_tag(42112, "ascii", band_descriptions(names(layers))) # GDAL_METADATA
  )
  directory_at <- header_bytes + sum(lengths(strips))
  # The marks of little-endian order and of TIFF.
  header <- c(charToRaw("II"), little_endian(42, 2), little_endian(directory_at, 4))
  as_part(c(header, unlist(strips), tiff_directory(Filter(Negate(is.null), tags), directory_at)))
}

# A category whose label is a number goes as that number. Other labels have been given codes by now, or are not used.
as_band <- function(layer) {
  if (is.numeric(layer) || is.logical(layer)) return(as.double(layer))
  layer <- as.factor(layer)
  if (are_numbers(levels(layer))) as.double(levels(layer))[layer] else as.double(layer)
}

# The directory's version and size, and then three keys: the kind of system, that a pixel is an area, and the EPSG code.
geo_keys <- function(crs) {
  is_degrees <- is_geographic(crs)
  code <- as.integer(sub("EPSG:", "", crs, fixed = TRUE))
  c(1, 1, 0, 3, 1024, 0, 1, if (is_degrees) 2 else 1, 1025, 0, 1, 1, if (is_degrees) 2048 else 3072, 0, 1, code)
}

band_descriptions <- function(names) {
  escapes <- c("&" = "&amp;", "<" = "&lt;", ">" = "&gt;")
  for (mark in names(escapes)) names <- gsub(mark, escapes[[mark]], names, fixed = TRUE)
  items <- sprintf("<Item name=\"DESCRIPTION\" sample=\"%d\" role=\"description\">%s</Item>", seq_along(names) - 1L, enc2utf8(names))
  paste0("<GDALMetadata>", paste(items, collapse = ""), "</GDALMetadata>")
}

tiff_tag <- function(number, type, values) {
  if (type == "ascii") values <- c(charToRaw(values), as.raw(0))
  bytes <- switch(type,
    ascii = values, short = little_endian(values, 2), long = little_endian(values, 4),
    double = writeBin(as.double(values), raw(), endian = "little")
  )
  type_code <- c(ascii = 2, short = 3, long = 4, double = 12)[[type]]
  list(start = c(little_endian(c(number, type_code), 2), little_endian(length(values), 4)), bytes = bytes)
}

# An entry of 12 bytes holds a value of up to 4, or else the place after the directory where the value lies.
tiff_directory <- function(tags, at) {
  entries <- long_values <- raw()
  long_values_at <- at + 2 + 12 * length(tags) + 4
  for (tag in tags) {
    fits <- length(tag$bytes) <= 4
    entries <- c(entries, tag$start, if (fits) c(tag$bytes, raw(4))[1:4] else little_endian(long_values_at + length(long_values), 4))
    if (!fits) long_values <- c(long_values, tag$bytes)
  }
  c(little_endian(length(tags), 2), entries, raw(4), long_values)
}

little_endian <- function(numbers, size) {
  as.raw(outer(256^(seq_len(size) - 1), numbers, function(place, number) number %/% place %% 256))
}
