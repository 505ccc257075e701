# The threads and the progress bar of a long trip to C++. The bar closes when
# `frame` ends.
batch_control <- function(label, threads = NULL, frame = parent.frame()) {
  force(frame)
  threads <- if (is.null(threads)) {
    check_number(getOption("fecundr.threads", 2), min = 1, max = 1024,
                 whole = TRUE, arg = "options(fecundr.threads)")
  } else {
    check_number(threads, min = 1, max = 1024, whole = TRUE)
  }
  bar <- NULL
  tick <- function(done, total) {
    bar <<- bar %||% cli::cli_progress_bar(label, total = total, .envir = frame)
    cli::cli_progress_update(set = done, id = bar)
  }
  list(threads = as.integer(threads), tick = tick)
}
