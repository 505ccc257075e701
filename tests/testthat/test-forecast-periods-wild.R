series_of <- function(tfr, step = 1) {
  data.frame(year = 2000 + step * seq_along(tfr), tfr = tfr)
}

test_that("a rise does not run on to totals that nobody has had", {
  rises <- list(series_of(c(4, 5.5), 5), series_of(c(5, 6, 7.5), 5),
                series_of(c(2, 2.8, 2, 2.8), 5), series_of(4 * 1.06^(0:8)))
  for (data in rises) {
    last <- data$tfr[nrow(data)]
    for (method in c("pooled", "damped")) {
      path <- forecast_tfr(data, horizon = 15, method = method)
      expect_lt(max(path$tfr), 1.2 * last)
      expect_lt(path$lower[nrow(path)], last)
    }
  }
  # Relative slopes add 0.0001 to the rate, which this leaves out.
  expect_equal(forecast_tfr(rises[[1]], horizon = 5, method = "damped")$tfr,
               5.5 * exp(0.85 * 0.06), tolerance = 5e-4)
})

test_that("the return from a dip of up to three years is no new shock", {
  for (years in 1:3) {
    data <- series_of(c(rep(2, 8), rep(1.5, years), 2))
    expect_equal(forecast_tfr(data, method = "damped")$tfr, rep(2, 10))
  }
})

test_that("a band allows that last year's shock may yet pass", {
  path <- forecast_tfr(series_of(c(rep(2, 8), 1.5, 1.5)), method = "damped")
  expect_equal(path$tfr[1], 1.5)
  expect_gt(path$upper[1], 1.5 * exp(qnorm(0.9) * log(2 / 1.5) / 4))
})

test_that("the rates of a village, with no counts, give no wild path", {
  withr::local_seed(1)
  data <- expand.grid(age = seq(15, 45, 5), year = 2001:2004, village = 1:300)
  truth <- c(0.05, 0.11, 0.11, 0.08, 0.04, 0.01, 0.001)
  data$rate <- rpois(nrow(data), 10 * truth) / 10
  highest <- tapply(fertility_summary(data, c("village", "year"))$tfr,
                    rep(1:300, each = 4), max)
  path <- suppressWarnings(forecast_tfr(data, "village", 15))
  path <- path[path$status == "ok", ]
  expect_gt(nrow(path), 280 * 15)
  expect_lt(max(path$tfr / pmax(highest[path$village], 2)), 1.3)
  gap <- forecast_tfr(series_of(c(2, 2, 2, 2, 0, 2)), horizon = 15)
  expect_lt(max(gap$upper), 4)
})

test_that("a trend that collapses is flagged, and the remedy works", {
  data <- series_of(c(6, 4, 2.2), 5)
  expect_warning(path <- forecast_tfr(data, method = "linear"),
                 class = "fecundr_warning_implausible")
  expect_equal(path$tfr, c(0.4, 0.4))
  expect_equal(path$status, rep("implausible", 2))
  expect_equal(expect_silent(forecast_tfr(data))$status, rep("ok", 2))
  expect_silent(forecast_tfr(series_of(c(0.98, 0.92, 0.84, 0.81, 0.78, 0.72))))
})
