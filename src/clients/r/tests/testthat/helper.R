exponential <- list(type = "exponential", variance = 2, range = 10)

real_client <- function() {
  testthat::skip_if(Sys.getenv("SPARTAN_URL") == "", "SPARTAN_URL names no service")
  spartanclient::spartan_client()
}

random_table <- function(rows) {
  withr::with_seed(1, data.frame(x = runif(rows, 0, 100), y = runif(rows, 0, 100), value = rnorm(rows)))
}

soil_table <- function(rows) {
  table <- random_table(rows)
  table$soil <- factor(rep_len(c(10, 2, 3), rows))
  table$value <- sin(table$x / 15) + table$value / 5 + 5 * (table$soil == 3)
  table
}

reply <- function(status, body = "", ...) {
  list(status = status, headers = list(...), body = body)
}

array_reply <- function(values, shape = length(values), ...) {
  reply(200L, writeBin(values, raw()), "Content-Type" = "application/octet-stream", "Spartan-Shape" = as.character(shape), ...)
}

# A server on loopback that gives the replies in turn, and hangs up a second after the last. It ends with the calling test.
local_mock <- function(replies, delay = 0, env = parent.frame()) {
  port <- httpuv::randomPort(host = "127.0.0.1")
  log <- withr::local_tempfile(.local_envir = env)
  server <- callr::r_bg(args = list(port, replies, delay, log), function(port, replies, delay, log) {
    seen <- list()
    httpuv::startServer("127.0.0.1", port, list(call = function(request) {
      seen[[length(seen) + 1]] <<- list(time = as.numeric(Sys.time()), key = request$HTTP_X_API_KEY, type = request$CONTENT_TYPE)
      saveRDS(seen, log)
      Sys.sleep(delay)
      replies[[length(seen)]]
    }))
    cat("ready\n")
    deadline <- Sys.time() + 60
    while (length(seen) < length(replies) && Sys.time() < deadline) httpuv::service(100)
    Sys.sleep(1)
  })
  withr::defer(server$kill(), env)
  server$poll_io(60000)
  list(url = paste0("http://127.0.0.1:", port), requests = function() readRDS(log))
}

expect_same_variogram <- function(model, directions, ...) {
  converted <- spartanclient::spartan_from_vgm(model, ...)
  distances <- c(0, 0.01, 3, 20, 70, 400)
  for (direction in directions) {
    unit <- direction / sqrt(sum(direction^2))
    expected <- gstat::variogramLine(model, dist_vector = distances, dir = c(unit, 0, 0)[1:3])$gamma
    actual <- spartanclient::spartan_covariance(real_client(), converted, outer(distances, unit), "semivariogram")
    testthat::expect_equal(actual, expected, tolerance = 1e-6)
  }
}
