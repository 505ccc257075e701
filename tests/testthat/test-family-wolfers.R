handout <- example_data("wolfers_intervals")

test_that("the handout's intervals give the independently computed roots", {
  result <- wolfers_interval(handout, 16)
  expect_within(c(result$weighted_mean, result$variance), c(21.0909, 25.56),
                1e-4)
  expect_within(c(result$mean_per_woman, result$smaller_root),
                c(20.13437, 4.926237), 1e-6)
  expect_within(result$variance_within, (232 / 11 - 20.13437) * 20.13437, 1e-4)
  expect_equal(result$variance_within + result$variance_between, 25.56)
  expect_equal(wolfers_interval(rep(handout$interval, handout$births), 16),
               result)
})

test_that("the method is exact for identical women", {
  waits <- data.frame(interval = 20 + 1:300, births = dgeom(0:299, 0.2))
  result <- wolfers_interval(waits, 20)
  # Length-weighting adds the variance, 20, over the mean.
  expect_equal(result$weighted_mean, 25 + 20 / 25)
  expect_within(c(result$mean_per_woman, result$variance_between), c(25, 0),
                1e-8)
})

test_that("the root satisfies Wolfers's relation between the variances", {
  result <- wolfers_interval(handout, 16, infecund_within = 3,
                             infecund_between = 1)
  wait <- result$mean_per_woman - 16
  expect_equal(result$variance_within - result$variance_between,
               wait^2 - wait + 3 - 1)
})

test_that("inadmissible roots are explained", {
  expect_warning(
    range <- wolfers_interval(handout, c(12, 14.2, 14.23, 19.46, 19.48, 30)),
    class = "fecundr_warning_failures"
  )
  expect_equal(range$status, c("root_below_mean", "root_below_mean", "ok", "ok",
                               "wait_under_one_month", "no_real_root"))
  expect_equal(is.na(range$mean_per_woman), range$status != "ok")
  expect_within(range$root[1], 19.250052, 1e-6)
  expect_snapshot(error = TRUE, {
    wolfers_interval(handout, 12)
    wolfers_interval(handout, 30)
    wolfers_interval(handout, 16, infecund_between = 100)
    wolfers_interval(c(12, NA, 30))
  })
})

test_that("groups are solved apart, and bad input is refused", {
  both <- rbind(cbind(ward = "b", handout),
                data.frame(ward = "a", interval = 20, births = 0))
  expect_warning(result <- wolfers_interval(both, by = "ward"), "ward = a")
  expect_equal(result$mean_per_birth, c(NA, 19.8))
  expect_refused(wolfers_interval(), "absent")
  expect_refused(wolfers_interval("12"), "vector of intervals")
  expect_refused(wolfers_interval(c(12, 0)), "row 2")
  expect_refused(wolfers_interval(transform(handout, births = -1)), "births")
})

test_that("counts are found under their usual names", {
  withr::local_options(rlib_message_verbosity = "quiet")
  right <- wolfers_interval(handout, 16)
  for (name in c("Freq", "n", "weight", "nacimientos")) {
    renamed <- rlang::set_names(handout, c("interval", name))
    expect_equal(wolfers_interval(renamed, 16), right)
  }
  tally <- table(interval = rep(handout$interval, handout$births))
  expect_equal(wolfers_interval(tally, 16), right)
  expect_equal(wolfers_interval(as.data.frame(tally), 16), right)
  expect_refused(wolfers_interval(data.frame(interval = 20, n = 1, Freq = 2)),
                 "could each count")
})

test_that("years, codes and first births are not taken for intervals", {
  expect_warning(years <- wolfers_interval(c(1.5, 2, 3)), "multiply them by 12")
  expect_identical(years$status, "implausible")
  expect_identical(wolfers_interval(12 * c(1.5, 2, 3))$status, "ok")
  expect_warning(wolfers_interval(c(20, 30, 999)), "600 months")
  expect_refused(wolfers_interval(data.frame(interval = 20, order = 1:2)),
                 "first births")
})
