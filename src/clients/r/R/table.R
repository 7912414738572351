# Turns a user's table into what the service reads, with no value changed.

default_columns <- c("x", "y", "z", "value", "lon", "long", "lng", "longitude", "lat", "latitude")
least_csv_rows <- 1000

# A table's columns, or NULL for what is not columns. Those that the service cannot want are empty: it lists their names in errors.
columns_of <- function(table, named) {
  if (!is.list(table) || is.null(names(table)) || (!is.data.frame(table) && "features" %in% names(table))) return(NULL)
  wanted <- tolower(trimws(names(table))) %in% tolower(trimws(c(default_columns, named)))
  twice <- names(table)[wanted & duplicated(names(table))]
  if (length(twice) > 0) stop(sprintf("The table has two columns named '%s'.", twice[1]), call. = FALSE)
  columns <- as.list(table)
  columns[wanted] <- Map(as_column, columns[wanted], names(columns)[wanted])
  columns[!wanted] <- list(numeric())
  columns
}

# The named columns that are factors. Their labels may be numbers, which the service would take for a slope.
factors_in <- function(table, names) {
  if (!is.list(table)) return(NULL)
  names[tolower(trimws(names)) %in% tolower(trimws(names(Filter(is.factor, as.list(table)))))]
}

# A factor goes as its labels and a date as text, never as the numbers that R keeps them in.
as_column <- function(cells, name) {
  if (!is.atomic(cells) || NCOL(cells) > 1) stop(sprintf("Column '%s' must be a plain vector.", name), call. = FALSE)
  if (is.numeric(cells) || is.logical(cells)) as.double(cells) else as.character(cells)
}

# A large table of numbers as CSV, or NULL where only JSON is sure to carry it unchanged.
as_csv <- function(columns) {
  filled <- lengths(columns) > 0
  rows <- unique(lengths(columns[filled]))
  # The service's CSV reader trims blanks and comment marks from a header.
  is_plain <- all(vapply(columns[filled], is.double, TRUE), grepl("^\\w(.*\\S)?$", names(columns)[filled]))
  if (!is_plain || length(rows) != 1 || rows < least_csv_rows) return(NULL)
  header <- paste0("\"", gsub("\"", "\"\"", enc2utf8(names(columns)[order(!filled)]), fixed = TRUE), "\"", collapse = ",")
  cells <- c(lapply(unname(columns[filled]), exact_text), rep("", sum(!filled)))
  paste(c(header, do.call(paste, c(cells, sep = ","))), collapse = "\n")
}

as_numbers <- function(values, name) {
  if (is.data.frame(values) && all(vapply(values, is.numeric, TRUE))) values <- as.matrix(values)
  if (!is.numeric(values) || length(dim(values)) > 2) stop(name, " must be a numeric vector, matrix or data frame.", call. = FALSE)
  values
}

as_npy <- function(numbers) {
  shape <- paste0(sprintf("%.0f,", dim(numbers) %||% length(numbers)), collapse = "")
  header <- charToRaw(sprintf("{'descr': '<f8', 'fortran_order': True, 'shape': (%s)}\n", shape))
  c(as.raw(0x93), charToRaw("NUMPY"), as.raw(c(1, 0, length(header), 0)), header, writeBin(as.double(numbers), raw(), endian = "little"))
}
