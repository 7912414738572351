# Small checks and defaults that the other files share.

is_text_like <- function(text, pattern) {
  is.character(text) && length(text) == 1 && grepl(pattern, text, perl = TRUE)
}

require_flag <- function(value, name) {
  if (!isTRUE(value) && !isFALSE(value)) stop(name, " must be TRUE or FALSE.", call. = FALSE)
}

`%||%` <- function(value, otherwise) {
  if (is.null(value)) otherwise else value
}

require_package <- function(package, purpose) {
  if (!requireNamespace(package, quietly = TRUE)) {
    stop(sprintf("%s needs the package %s: install.packages(\"%s\").", purpose, package, package), call. = FALSE)
  }
}

with_defaults <- function(options, ...) {
  defaults <- list(...)
  c(options, defaults[setdiff(names(defaults), names(options))])
}
