test_that("a tiny schedule matches the hand calculation", {
  summary <- fertility_summary(tiny_schedule())
  # Children by group: 0.2, 0.4, 0.6, 0.45, 0.2, 0.15, 0.
  expect_equal(summary$tfr, 2)
  expect_equal(summary$mean_age, 28.75)
  expect_equal(summary$sd_age, sqrt(91.875 / 2))
  expect_equal(summary$median_age, 25 + 0.4 / 0.12)
  expect_equal(summary$iqr, (30 + 0.3 / 0.09) - (20 + 0.3 / 0.08))
})

test_that("a partial total is not called total fertility", {
  data <- tiny_schedule()
  data$rate[data$age >= 40] <- NA
  expect_warning(summary <- fertility_summary(data),
                 class = "fecundr_warning_partial_ages")
  expect_equal(unlist(summary[c("tfr", "mean_age", "total", "end_age")]),
               c(tfr = NA, mean_age = NA, total = 1.85, end_age = 40))
  expect_equal(fertility_summary(data, partial = TRUE)$tfr, 1.85)
})

test_that("a hole is an error alone and a status in a batch", {
  data <- tiny_schedule()
  data$rate[1] <- NA
  expect_error(fertility_summary(data), class = "fecundr_error_missing_rate")
  both <- rbind(cbind(data, id = 1), cbind(tiny_schedule(), id = 2))
  expect_warning(summary <- fertility_summary(both, "id"), "1 of 2")
  expect_equal(summary$tfr, c(NA, 2))
  expect_equal(summary$status, c("missing_rate", "ok"))
})

test_that("no births give a total of zero and no ages", {
  summary <- fertility_summary(transform(tiny_schedule(), rate = 0))
  expect_identical(c(summary$tfr, summary$mean_age, summary$iqr), c(0, NA, NA))
})
