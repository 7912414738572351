# Short summaries of results. Each result is still a list or a data frame, which unclass() or as.data.frame() shows whole.

max_printed_rows <- 10

print.spartan_map <- function(x, ...) {
  cat("<spartan_map> ", describe_grid(x), "\n", sep = "")
  print_layers(layers_of(x))
  print_notes(x)
  invisible(x)
}

print.spartan_field <- function(x, ...) {
  count <- realization_count(x)
  places <- if (length(axes_of(x)) > 0) describe_grid(x) else paste(NROW(x$values), "points")
  cat("<spartan_field> ", if (!is.null(count)) paste(count, "realisations of "), places, "\n", sep = "")
  print_layers(list(values = x$values))
  print_notes(x, c("seed", "method", "covariance_error"))
  invisible(x)
}

print.spartan_table <- function(x, ...) {
  print_rows(x, ...)
  print_notes(attributes(x))
  invisible(x)
}

print.spartan_variogram <- function(x, ...) {
  tolerance <- attr(x, "angle_tolerance")
  if (!is.null(tolerance)) cat("Pairs within", format(tolerance), "degrees of their direction (angle_tolerance)\n")
  print_rows(x, ..., max_rows = 2 * max_printed_rows)
  invisible(x)
}

print.spartan_fit <- function(x, ...) {
  formula <- attr(x, "options")[["formula"]]
  cat("<spartan_fit> ", if (!is.null(formula)) deparse1(formula), "\n", sep = "")
  print_notes(x, c("log_likelihood", "aic", "weighted_squares", "converged"))
  if (NROW(x$coefficients) > 0) print_rows(x$coefficients, digits = 4, row.names = FALSE)
  writeLines(strwrap(c(stats::na.omit(x$reason), x$warnings)))
  invisible(x)
}

print.spartan_cross_validation <- function(x, ...) {
  cat("<spartan_cross_validation> ", nrow(x$predictions), " predictions\n", sep = "")
  print_notes(x, c("rmse", "baseline_rmse", "mean_error", "mean_squared_z", "coverage"))
  invisible(x)
}

describe_grid <- function(result) {
  axes <- names(axes_of(result))
  spans <- vapply(axes, function(axis) paste(axis, paste(format_each(edges_of(result, axis), 7), collapse = " to ")), "")
  sprintf("%s cells of %s, in %s\n%s", paste(lengths(axes_of(result)), collapse = " x "),
          paste(format_each(attr(result, "cell_sizes"), 7), collapse = " x "), crs_label(result[["crs"]]), toString(spans))
}

print_layers <- function(layers) {
  summaries <- vapply(layers, function(layer) {
    known <- as.double(layer[!is.na(layer)])
    c(format_each(if (length(known) > 0) c(min(known), mean(known), max(known)) else rep(NA, 3)), sum(is.na(layer)))
  }, c(min = "", mean = "", max = "", "NA" = ""))
  print(t(summaries), quote = FALSE, right = TRUE)
}

print_rows <- function(table, ..., max_rows = max_printed_rows) {
  print(utils::head(as.data.frame(table), max_rows), ...)
  if (nrow(table) > max_rows) cat("and", nrow(table) - max_rows, "more rows\n")
}

print_notes <- function(members, names = NULL) {
  if (!is.null(members[["model"]])) writeLines(strwrap(paste("model:", describe_model(members$model)), exdent = 2))
  notes <- Filter(function(note) length(note) == 1 && !is.na(note), unclass(members)[c(names, "lambda", "solver_error")])
  # A seed is of use only with all its digits.
  if (!is.null(notes[["seed"]])) notes$seed <- exact_text(notes$seed)
  if (length(notes) > 0) writeLines(strwrap(toString(paste(names(notes), format_each(notes))), exdent = 2))
}

describe_model <- function(model) {
  numbers <- unlist(c(model[setdiff(names(model), c("type", "components", "anisotropy", "dimension"))], model[["anisotropy"]]))
  parts <- vapply(model[["components"]], function(part) paste0("(", describe_model(part), ")"), "")
  toString(c(if (length(parts) > 0) paste(parts, collapse = " + ") else model$type, paste(names(numbers), format_each(numbers))))
}

format_each <- function(values, digits = 4) {
  vapply(values, format, "", digits = digits, scientific = 3, USE.NAMES = FALSE)
}
