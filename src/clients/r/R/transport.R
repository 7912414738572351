# Sends a request, waits while the service is busy, and turns failures into conditions.

min_pause_seconds <- 0.2

send <- function(client, request, progress = NULL, expected = NULL) {
  on.exit(if (!is.null(progress)) progress$close())
  waited <- 0
  repeat {
    response <- attempt(client, request, progress$show)
    if (response$status_code == 200) break
    pause <- max(min_pause_seconds, retry_after(response$headers[["retry-after"]] %||% ""))
    waited <- waited + pause
    if (response$status_code != 503 || waited > client$retry_seconds) stop(refusal(response))
    Sys.sleep(pause)
  }
  warnings <- if (has_type(response, "application/json")) read_json(response)$warnings else header_json(response, "spartan-warnings")
  for (message in setdiff(warnings, expected)) warn(message)
  response
}

attempt <- function(client, request, progress = NULL) {
  if (!inherits(client, "spartan_client")) stop("client must come from spartan_client().", call. = FALSE)
  # A redirect could take the key elsewhere, and a proxy's compression would hide the length that progress needs.
  handle <- curl::new_handle(followlocation = FALSE, accept_encoding = "identity")
  curl::handle_setopt(handle, low_speed_limit = 1, low_speed_time = ceiling(min(client$timeout, 1e6)))
  headers <- c("Content-Type" = request$type, "X-API-Key" = client$secret$api_key)
  curl::handle_setheaders(handle, .list = as.list(headers[nzchar(headers)]))
  body <- request$body
  if (!is.null(body)) curl::handle_setopt(handle, post = TRUE, postfieldsize_large = length(body), postfields = body)
  if (!is.null(request$form)) curl::handle_setform(handle, .list = request$form)
  if (!is.null(progress)) curl::handle_setopt(handle, noprogress = FALSE, xferinfofunction = progress)
  response <- tryCatch(
    curl::curl_fetch_memory(paste0(client$url, request$path), handle),
    error = function(failure) stop(transport_error(sprintf("No whole answer came from %s: %s", client$url, conditionMessage(failure))))
  )
  response$headers <- curl::parse_headers_list(response$headers)
  response
}

retry_after <- function(header) {
  if (grepl("^[0-9]+$", header)) return(as.numeric(header))
  seconds <- as.numeric(curl::parse_date(header)) - as.numeric(Sys.time())
  if (is.na(seconds)) 1 else seconds
}

refusal <- function(response) {
  problem <- if (has_type(response, "application/problem+json")) parse_json(response$content)
  errorCondition(
    sprintf("%s (HTTP %d)", problem$detail %||% "The request was refused.", response$status_code),
    status = response$status_code, errors = problem$errors, limit = problem$limit, class = c("spartan_service_error", "spartan_error")
  )
}

transport_error <- function(message) {
  errorCondition(message, class = c("spartan_transport_error", "spartan_error"))
}

warn <- function(message) {
  warning(warningCondition(message, class = "spartan_warning"))
}

# For a request that the user did not ask for, whose caveats repeat those of the one that they did.
quietly <- function(request) {
  suppressWarnings(request, classes = "spartan_warning")
}
