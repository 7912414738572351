# The client object, and the routes that tell about the service itself.

spartan_client <- function(url = Sys.getenv("SPARTAN_URL"), api_key = Sys.getenv("SPARTAN_API_KEY"), timeout = 600, retry_seconds = 120) {
  if (identical(url, "")) url <- "http://127.0.0.1:8080"
  # Neither message repeats what was given, which may hold a secret.
  if (!is_text_like(url, "^https?://[^/@? ]+(/[^? ]*)?$")) {
    stop("url must be one address such as https://spartan.example.org, with no query or user name.", call. = FALSE)
  }
  api_key <- trimws(api_key %||% "")
  if (!is_text_like(api_key, "^[ -~]*\\z")) stop("api_key must be one string of printable ASCII.", call. = FALSE)
  stopifnot(is.numeric(timeout), length(timeout) == 1, timeout > 0)
  stopifnot(is.numeric(retry_seconds), length(retry_seconds) == 1, retry_seconds >= 0)
  # In an environment, the key stays out of str(), dput() and tracebacks.
  secret <- list2env(list(api_key = api_key), parent = emptyenv())
  structure(list(url = sub("/+$", "", url), timeout = timeout, retry_seconds = retry_seconds, secret = secret), class = "spartan_client")
}

print.spartan_client <- function(x, ...) {
  cat("<spartan_client ", x$url, ">\n", sep = "")
  invisible(x)
}

spartan_is_ready <- function(client) {
  tryCatch(attempt(client, list(path = "/health/ready"))$status_code == 200, spartan_error = function(failure) FALSE)
}

spartan_models <- function(client) {
  read_json(send(client, list(path = "/v1/models")), data_frames = TRUE)$models
}

spartan_limits <- function(client) {
  read_json(send(client, list(path = "/v1/limits")))
}
