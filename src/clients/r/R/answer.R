# Reads a response. Without a declared length, only its content shows whether it was cut short, so that is checked too.

read_json <- function(response, data_frames = FALSE) {
  require_type(response, "application/json")
  parse_json(response$content, data_frames)
}

# The service's C order with the axes reversed is R's order, so x comes first and nothing is moved.
read_array <- function(response) {
  require_type(response, c("application/octet-stream", "application/x-npy"))
  shape <- rev(as.numeric(strsplit(response$headers[["spartan-shape"]], ",", fixed = TRUE)[[1]]))
  bytes <- response$content
  # An npy file starts with 10 bytes, whose last two give the length of the header that follows them.
  if (has_type(response, "application/x-npy")) bytes <- bytes[-seq_len(10 + readBin(bytes[9:10], "integer", size = 2, endian = "little"))]
  if (length(bytes) != 8 * prod(shape)) stop(cut_short())
  values <- readBin(bytes, "double", prod(shape), endian = "little")
  # The service's NaN for no value becomes R's NA.
  if (anyNA(values)) values[is.na(values)] <- NA
  if (length(shape) > 1) dim(values) <- shape
  values
}

read_columns <- function(response, names) {
  columns <- as.data.frame(read_array(response))
  names(columns) <- names[seq_along(columns)]
  columns
}

header_json <- function(response, name) {
  if (!is.null(response$headers[[name]])) parse_json(charToRaw(response$headers[[name]]))
}

# Those of these that the answer has: a model and a Box-Cox power that were fitted, and the error of an iterative solve.
read_notes <- function(response) {
  headers <- c(model = "spartan-model", lambda = "spartan-lambda", solver_error = "spartan-solver-error")
  Filter(Negate(is.null), lapply(headers, header_json, response = response))
}

parse_json <- function(bytes, data_frames = FALSE) {
  text <- rawToChar(bytes)
  Encoding(text) <- "UTF-8"
  tryCatch(jsonlite::parse_json(text, simplifyVector = TRUE, simplifyDataFrame = data_frames), error = function(failure) stop(cut_short()))
}

has_type <- function(response, types) {
  sub(";.*", "", response$headers[["content-type"]] %||% "") %in% types
}

require_type <- function(response, types) {
  if (!has_type(response, types)) stop(transport_error("The answer is not of the type asked for. Is the URL the service's?"))
}

cut_short <- function() {
  transport_error("The answer was cut short.")
}
