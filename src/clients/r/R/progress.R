# A line of messages that counts the realisations of a long ensemble.

quiet_seconds <- 2
refresh_seconds <- 0.2

new_counter <- function(realizations) {
  due <- Sys.time() + quiet_seconds
  shown <- NULL
  list(
    # libcurl gives the bytes expected and received, and goes on while it gets TRUE.
    show = function(down, up) {
      done <- if (down[1] > 0) floor(realizations * down[2] / down[1]) else 0
      if (!identical(done, shown) && (Sys.time() >= due || (!is.null(shown) && done == realizations))) {
        message(sprintf("\r%.0f of %.0f realisations", done, realizations), appendLF = FALSE)
        due <<- Sys.time() + refresh_seconds
        shown <<- done
      }
      TRUE
    },
    close = function() if (!is.null(shown)) message("")
  )
}
