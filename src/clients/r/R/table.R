# Turns a user's table into what the service reads, with no value changed.

# The names by which the service finds a column that the call does not name, in the order in which it tries them.
easting_names <- c("easting", "east", "xlocation", "xcoord", "x_coord", "x-coordinate", "x_coordinate", "point_x")
northing_names <- c("northing", "north", "ylocation", "ycoord", "y_coord", "y-coordinate", "y_coordinate", "point_y")
longitude_names <- c("lon", "long", "lng", "longitude")
axis_names <- list(
  x = c("x", easting_names, longitude_names), y = c("y", northing_names, "lat", "latitude"),
  z = c("z", "zlocation", "zcoord", "z_coord", "point_z")
)
default_columns <- c(unlist(axis_names), "value")

min_csv_rows <- 1000

# A table's columns, or NULL for what is not columns. A column that the request cannot use is left empty, and keeps its name so that the
# service can list it in an error.
columns_of <- function(table, named) {
  if (!is_columns(table)) return(NULL)
  wanted <- is_found_by(names(table), c(default_columns, named))
  twice <- names(table)[wanted & duplicated(names(table))]
  if (length(twice) > 0) stop(sprintf("The table has two columns named '%s'.", twice[1]), call. = FALSE)
  columns <- as.list(table)
  columns[wanted] <- Map(as_column, columns[wanted], names(columns)[wanted])
  columns[!wanted] <- list(numeric())
  columns
}

is_columns <- function(input) {
  is.list(input) && !is.null(names(input)) && !is_remote(input) && (is.data.frame(input) || !"features" %in% names(input))
}

# Names are the same in any letter case.
is_named <- function(names, wanted) {
  tolower(trimws(names)) %in% tolower(trimws(unlist(wanted)))
}

# The service also finds a column by its name without a unit in brackets, so that zn finds "Zn (ppm)".
is_found_by <- function(names, wanted) {
  is_named(names, wanted) | is_named(without_unit(names), wanted)
}

without_unit <- function(names) {
  trimws(sub("(?<=.)[(\\[].*[)\\]]$", "", names, perl = TRUE))
}

column_options <- function(fields) {
  grep("columns?$", names(fields), ignore.case = TRUE, value = TRUE)
}

named_columns <- function(fields) {
  unlist(fields[column_options(fields)])
}

# Puts a name in place of each column's number, since the columns are not sent in the table's own order.
with_numbers_as_names <- function(fields) {
  names <- if (!is_cells(fields[["data"]])) names(table_of(fields[["data"]]))
  for (option in column_options(fields)) {
    given <- unlist(fields[[option]])
    is_number <- given %in% seq_along(names) & !is_named(given, names)
    if (any(is_number)) fields[[option]] <- replace(given, is_number, names[as.integer(given[is_number])])
  }
  fields
}

# With no column named as the value, the service takes the only other one of numbers, or lists them.
value_candidates <- function(fields) {
  data <- fields[["data"]]
  if (!is_columns(data) || any(is_named(names(fields), "valueColumn"), is_named(names(data), "value"))) return(NULL)
  names(Filter(function(cells) is.numeric(cells) && NCOL(cells) == 1, as.list(data)))
}

# An input's columns or layers as a data frame, or NULL if only the service can read them.
table_of <- function(input) {
  if (is_spatial(input)) return(input$table)
  if (is.data.frame(input)) return(as.data.frame(input))
  if (is_columns(input) && length(unique(lengths(input))) == 1) list2DF(input)
}

with_columns <- function(input, columns) {
  if (is_spatial(input)) input$table[names(columns)] <- columns else input[names(columns)] <- columns
  input
}

named_axes <- function(fields) {
  vapply(names(axis_names), function(axis) as.character(fields[[paste0(axis, "Column")]] %||% axis), "", USE.NAMES = FALSE)
}

# The columns of x, y and z: those that the request names, or else those of the usual names.
axis_columns <- function(table, fields) {
  # As in the service, degrees go before eastings in a geographic system.
  has_both <- any(is_found_by(names(table), easting_names)) && any(is_found_by(names(table), longitude_names))
  passed_over <- if (has_both && is_geographic(crs_name(fields[["dataCrs"]], "data"))) c(easting_names, northing_names)
  named <- named_axes(fields)
  vapply(1:3, function(axis) {
    usual <- c(named[axis], setdiff(axis_names[[axis]], passed_over))
    # A name's own letter case wins, since read.csv() gives row numbers as a column X beside x.
    places_of_name <- function(name) c(which(is_named(names(table), name)), which(is_found_by(names(table), name)))
    places <- c(match(named[axis], names(table)), unlist(lapply(usual, places_of_name)))
    c(names(table)[stats::na.omit(places)], named[axis])[1]
  }, "")
}

table_coordinates <- function(table, fields) {
  axes <- axis_columns(table, fields)[seq_len(dimension_of(fields))]
  table[axes[cumprod(axes %in% names(table)) == 1]]
}

dimension_of <- function(fields) {
  model <- as.list(fields[["model"]])
  dimension <- fields[["dimension"]] %||% model[["dimension"]] %||% unlist(lapply(model[["components"]], `[[`, "dimension"))[1]
  # The service refuses anything else, and says why.
  if (isTRUE(dimension %in% 1:3)) as.integer(dimension) else 2
}

# The named columns that are factors. Their labels may be numbers, which the service would take for a slope.
factors_in <- function(table, names) {
  if (is.list(table)) Filter(function(name) any(is_found_by(names(Filter(is.factor, as.list(table))), name)), names)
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
  if (!is_plain || length(rows) != 1 || rows < min_csv_rows) return(NULL)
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
