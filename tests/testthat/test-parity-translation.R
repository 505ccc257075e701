# At every age the rate changes along a straight line.
linear_rate <- function(age, year) {
  2 * dnorm(age, 28, 5) * (1 + (year - 2000) * (age - 30) / 4000)
}

test_that("the translation is exact where rates change linearly", {
  ages <- 15:49 + 0.5
  periods <- expand.grid(age = 15:49, year = 1999:2001)
  periods$rate <- linear_rate(periods$age + 0.5, periods$year)
  result <- ryder_translation(periods)
  expect_identical(result$status, c("end_year", "ok", "end_year"))
  expect_gt(abs(result$tfr_translated[2] - result$tfr[2]), 0.01)
  expect_within(result$tfr_translated[2],
                sum(linear_rate(ages, result$cohort[2] + ages)), 1e-7)
  expect_draws(ggplot2::autoplot(result))

  cohorts <- expand.grid(age = 15:49, cohort = 1969:1971)
  cohorts$rate <- with(cohorts, linear_rate(age + 0.5, cohort + age + 0.5))
  result <- ryder_translation(cohorts)
  expect_within(result$tfr_translated[2],
                sum(linear_rate(ages, result$year[2])), 1e-7)
  withr::local_pdf(NULL)
  expect_s3_class(plot(result, language = "es"), "ggplot")
})

test_that("noise and unfinished cohorts are not translated", {
  survey <- dhs_history(example_data("simulated_survey"))
  rates <- period_rates(survey, years = 2012:2014)
  expect_warning(result <- ryder_translation(rates),
                 class = "fecundr_warning_failures")
  expect_identical(result$status[2], "too_noisy")
  expect_warning(
    result <- suppressMessages(
      ryder_translation(cohort_rates(survey, width = 5))
    ),
    class = "fecundr_warning_failures"
  )
  expect_true(all(is.na(result$tfr_translated)))
})
