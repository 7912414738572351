# Writes JSON. jsonlite keeps 15 digits, which would change coordinates, parameters and large seeds.

as_json <- function(value) {
  if (is.list(value)) {
    items <- vapply(value, as_json, "")
    if (is.null(names(value))) return(enclose(items, "[", "]"))
    return(enclose(paste0(quote_json(names(value)), ":", items, recycle0 = TRUE), "{", "}"))
  }
  if (is.null(value)) return("null")
  if (length(dim(value)) > 2) stop("An array with more than two axes cannot be sent.", call. = FALSE)
  cells <- json_cells(value)
  if (is.matrix(value)) {
    rows <- do.call(paste, c(split(cells, col(value)), sep = ","))
    return(enclose(paste0("[", rows, "]", recycle0 = TRUE), "[", "]"))
  }
  if (length(cells) == 1) cells else enclose(cells, "[", "]")
}

# What is not finite goes as a word, which the service reads as missing in a table (NA, NaN) and refuses otherwise.
json_cells <- function(value) {
  if (!is.numeric(value) && !is.logical(value)) return(quote_json(as.character(value)))
  cells <- if (is.logical(value)) c("false", "true")[value + 1] else exact_text(value)
  cells[!is.finite(value)] <- quote_json(as.character(value[!is.finite(value)]))
  cells
}

exact_text <- function(numbers) {
  sprintf("%.17g", as.double(numbers))
}

quote_json <- function(text) {
  distinct <- unique(text)
  quoted <- vapply(distinct, function(one) jsonlite::toJSON(if (is.na(one)) "NA" else one, auto_unbox = TRUE), "", USE.NAMES = FALSE)
  quoted[match(text, distinct)]
}

enclose <- function(items, open, close) {
  paste0(open, paste(items, collapse = ","), close)
}
