# Computes a formula's terms, such as sqrt(dist) or poly(elev, 2), in the data and in the targets, as lm() and predict() do.

with_terms <- function(fields, terms, labels, axes, crs, has_targets) {
  table <- require_table(fields$data, toString(labels))
  unknown <- setdiff(all.vars(terms), c(names(table), axes))
  if (length(unknown) > 0 && !is.null(fields[["raster"]])) fields$raster <- opened_raster(fields$raster, crs, fields)
  constants <- setdiff(unknown, names(table_of(fields[["raster"]])))
  require_variables(constants, environment(terms), nrow(table), if (is.null(fields[["raster"]])) "data" else "data or a layer of raster")
  design <- list(variables = setdiff(all.vars(terms), constants), axes = axes, crs = crs, labels = labels)

  # The frame's terms remember what poly() and scale() learnt from the data, and its factors remember the data's levels.
  design$sites <- variables_in("data", fields, design)
  is_complete <- stats::complete.cases(design$sites)
  if (!any(is_complete)) stop("No row of data has all of ", toString(design$variables), ". Does raster cover the data?", call. = FALSE)
  design$frame <- stats::model.frame(terms, design$sites[is_complete, , drop = FALSE], drop.unused.levels = TRUE)
  columns <- terms_in(design$sites, design, "data")
  fields$data <- with_columns(fields$data, columns)
  if (has_targets) fields <- with_target_terms(fields, design)
  with_drift(fields, names(columns), names(Filter(is.factor, columns)), has_targets)
}

opened_raster <- function(raster, crs, fields) {
  if (is_cells(raster)) return(raster)
  fields$raster <- as_cells(raster, "raster")
  if (is.null(crs)) fields$raster else in_known_system(fields$raster, "raster", crs, fields)
}

with_target_terms <- function(fields, design) {
  covariates <- setdiff(design$variables, design$axes)
  has_coordinates <- any(design$variables %in% design$axes)
  if (has_coordinates) fields <- with_tables_of_targets(fields, covariates)
  name <- if (has_coordinates) holder_of_coordinates(fields) else holder_of_covariates(fields, covariates)
  if (name == "data") return(fields)
  needs_raster <- name == "raster" || !has_columns(fields[[name]], covariates)
  if (needs_raster && !is.null(fields[["raster"]])) fields$raster <- opened_raster(fields$raster, design$crs, fields)
  fields[[name]] <- with_columns(fields[[name]], terms_in(variables_in(name, fields, design), design, name))
  if (name != "raster") fields$raster <- NULL
  fields
}

# A matrix of points and a plain grid have no room for terms, until they are a table and a raster.
with_tables_of_targets <- function(fields, covariates) {
  if (is.matrix(fields[["points"]])) {
    fields$points <- stats::setNames(as.data.frame(fields$points), named_axes(fields)[seq_len(ncol(fields$points))])
  }
  if (length(covariates) == 0 && is.null(fields[["raster"]]) && is_plane(fields[["grid"]])) {
    fields$raster <- cells_of_grid(fields$grid)
    fields$grid <- NULL
  }
  fields
}

# The input that gives the targets their terms: as in the service, their own table if it has every covariate, and else a raster.
holder_of_covariates <- function(fields, covariates) {
  own <- Find(function(name) has_columns(fields[[name]], covariates), c("points", "areas"))
  own %||% raster_in(fields) %||% refuse_missing_covariates(covariates)
}

# A raster holds a term of the coordinates only for the centres of its own cells, so it cannot serve other points or another grid.
holder_of_coordinates <- function(fields) {
  if (!is.null(table_of(fields[["points"]]))) return("points")
  raster <- if (!any(c("grid", "points") %in% names(fields))) raster_in(fields)
  raster %||% stop("formula has terms of the coordinates besides a whole trend such as x + y. For those, give a table of points, ",
                   "or a raster alone, or a grid with nx and ny alone.", call. = FALSE)
}

raster_in <- function(fields) {
  if (!is.null(fields[["raster"]])) "raster" else if (is_cells(fields$data)) "data"
}

has_columns <- function(input, columns) {
  all(columns %in% names(table_of(input)))
}

refuse_missing_covariates <- function(names) {
  stop(sprintf("formula needs %s at the targets. Give a raster with such layers, or points or areas with such columns, read into R.",
               toString(names)), call. = FALSE)
}

is_plane <- function(grid) {
  identical(intersect(c("nx", "ny", "nz"), names(grid)), c("nx", "ny"))
}

cells_of_grid <- function(grid) {
  first <- lapply(grid_axes(grid)[c("x", "y")], `[`, 1)
  steps <- cell_sizes(grid)
  cells <- list(nx = grid$nx, ny = grid$ny, dx = steps[["x"]], dy = steps[["y"]], x0 = first$x, y0 = first$y)
  new_spatial(list2DF(nrow = grid$nx * grid$ny), crs_name(grid[["crs"]], "grid"), "a raster", grid = cells)
}

# The formula's variables in an input: its columns, its coordinates in the data's system, and the raster's layers at its places.
variables_in <- function(name, fields, design) {
  table <- table_of(fields[[name]])
  lacking <- setdiff(design$variables, c(names(table), design$axes))
  if (name != "raster" && is_cells(fields[["raster"]]) && length(lacking) > 0) {
    layers <- layers_at(fields$raster, coordinates_in(name, fields, fields$raster$crs, design$crs))
    table[intersect(lacking, names(layers))] <- layers[intersect(lacking, names(layers))]
  }
  if (any(design$variables %in% design$axes)) table <- with_coordinate_variables(table, name, fields, design)
  for (absent in setdiff(design$variables, names(table))) stop(sprintf("formula has %s, which %s lacks.", absent, name), call. = FALSE)
  table[design$variables]
}

with_coordinate_variables <- function(table, name, fields, design) {
  # With no layer in the formula, the raster's gaps are those of its first.
  is_gap <- if (name == "raster" && all(design$variables %in% design$axes) && ncol(table) > 0) is.na(table[[1]]) else FALSE
  coordinates <- coordinates_in(name, fields, design$crs, design$crs)
  axes <- which(design$axes[seq_along(coordinates)] %in% design$variables)
  table[design$axes[axes]] <- lapply(coordinates[axes], replace, is_gap, NA)
  table
}

coordinates_in <- function(name, fields, crs, data_crs) {
  input <- fields[[name]]
  if (is_spatial(input)) return(transformed(coordinates_of(input), input$crs %||% data_crs, crs))
  table <- table_of(input)
  coordinates <- table_coordinates(table, fields)
  if (length(coordinates) < min(2, dimension_of(fields)) || !all(vapply(coordinates, is.numeric, TRUE))) {
    stop(name, " has no columns of numbers named x and y. Name its coordinates in x_column and y_column.", call. = FALSE)
  }
  transformed(coordinates, stated_crs(fields, name) %||% crs_of_table(table, fields) %||% data_crs, crs)
}

# A column for each term that is a category, and those of the model matrix for the others. A row that lacks a variable has NA in all.
terms_in <- function(variables, design, name) {
  is_complete <- stats::complete.cases(variables)
  variables <- like_data(variables[is_complete, , drop = FALSE], design$sites, name)
  terms <- attr(design$frame, "terms")
  frame <- like_data(stats::model.frame(terms, variables, na.action = stats::na.pass), design$frame, name)
  categories <- Filter(is.factor, stats::setNames(as.list(frame), rownames(attr(terms, "factors"))))
  categories <- categories[names(categories) %in% design$labels]
  numbers <- stats::model.matrix(terms, frame)
  numbers <- numbers[, c("", attr(terms, "term.labels"))[attr(numbers, "assign") + 1] %in% setdiff(design$labels, names(categories)),
                     drop = FALSE]
  if (name == "raster" && any(is.infinite(numbers))) {
    warn(sprintf("formula is infinite in %d cells of raster, which are off the map.", sum(rowSums(is.infinite(numbers)) > 0)))
  }
  plain_names <- vapply(names(categories), column_of_term, "")
  names(categories)[!is.na(plain_names)] <- plain_names[!is.na(plain_names)]
  columns <- c(stats::setNames(as.data.frame(unname(numbers)), colnames(numbers)), categories)
  # A coordinate as a term is in the data's system, so it must not replace the targets' own.
  is_axis <- names(columns) %in% design$axes
  names(columns)[is_axis] <- sprintf("I(%s)", names(columns)[is_axis])
  lapply(columns, `[`, match(seq_along(is_complete), which(is_complete)))
}

# Gives each column the kind, and the levels, that it has in the data.
like_data <- function(table, data, name) {
  for (column in names(table)) {
    if (is_category(data[[column]])) {
      table[[column]] <- as_category(table[[column]], levels(as.factor(data[[column]])), column, name)
    } else if (is_category(table[[column]])) {
      refuse_mixed_kinds(column, name)
    }
  }
  table
}
