source(system.file("validation", "compare.R", package = "fecundr"),
       local = TRUE)

# Every figure of a topic's validation script is within its tolerance.
expect_published <- function(topic) {
  rows <- validate(topic)
  testthat::expect_gt(nrow(rows), 0)
  for (i in seq_len(nrow(rows))) {
    testthat::expect_lte(rows$gap[i], rows$tolerance[i],
                         label = rows$quantity[i])
  }
}

# Absolute, as the papers' tolerances are; expect_equal()'s is relative.
expect_within <- function(actual, expected, tolerance) {
  testthat::expect_length(actual, length(expected))
  testthat::expect_lte(max(abs(actual - expected)), tolerance)
}

# Draws a plot in full, with no warning, and returns the data of its layers.
expect_draws <- function(plot) {
  withr::local_pdf(NULL)
  testthat::expect_no_warning(print(plot))
  invisible(ggplot2::ggplot_build(plot)$data)
}
