wavy <- function(age, year) hump(age) * (1 + 0.2 * sin(year / 4 + age / 9))
rates <- rate_surface(wavy, 1950:1990)

test_that("a backtest sees nothing after the cut", {
  cohorts <- attr(backtest_cohorts(rates, cut_ages = 31), "cohorts")
  for (name in completion_methods) {
    tested <- subset(cohorts, method == name & cohort == 1938)
    known <- complete_cohorts(subset(rates, year <= 1938 + 30), method = name)
    columns <- c("observed", "estimate", "lower", "upper")
    expect_equal(unlist(tested[columns]),
                 unlist(known[known$cohort == 1938, columns]))
    expect_equal(tested$actual, sum(wavy(15:49, 1938 + 15:49)))
  }
})

test_that("the scores are those worked out directly", {
  error <- vapply(1935:1941, function(cohort) {
    sum(wavy(30:49, cohort + 29) - wavy(30:49, cohort + 30:49))
  }, 0)
  result <- backtest_cohorts(rates, cut_ages = 30, method = "freeze")
  expect_equal(c(result$cohorts, result$failed), c(7, 0))
  expect_equal(c(result$bias, result$mae, result$rmse),
               c(mean(error), mean(abs(error)), sqrt(mean(error^2))))
  expect_equal(result$coverage, with(attr(result, "cohorts"),
                                     mean(lower <= actual & actual <= upper)))
})

test_that("populations are scored apart or together", {
  data <- rbind(cbind(rates, place = "a"),
                cbind(rate_surface(hump, 1950:1990), place = "b"),
                cbind(rate_surface(hump, 1950:1960), place = "c"))
  run <- function(...) backtest_cohorts(data, "place", 30, "linear", ...)
  expect_warning(apart <- run(), "place = c")
  expect_equal(apart$status, c("ok", "ok", "no_complete_cohorts"))
  expect_equal(apart$mae[2:3], c(0, NA))
  expect_warning(pooled <- run(pool = TRUE))
  expect_equal(pooled$cohorts, 14)
  expect_equal(pooled$mae, apart$mae[1] / 2)
})

test_that("failures are counted, and impossible tests refused", {
  grouped <- rate_surface(wavy, seq(1950, 1990, 5), 5)
  result <- backtest_cohorts(grouped, cut_ages = 25, method = "gompertz")
  expect_equal(result$failed, 3)
  expect_equal(result$status, "all_failed")
  expect_snapshot_error(backtest_cohorts(grouped, cut_ages = 32),
                        "fecundr_error_cut_inside_group")
  expect_error(backtest_cohorts(subset(rates, age < 45)),
               class = "fecundr_error_partial_ages")
  for (method in list(1, character(), c("trend", "spline"))) {
    expect_error(backtest_cohorts(rates, method = method),
                 class = "fecundr_error_argument")
  }
  expect_error(backtest_cohorts(rates, cut_ages = 20),
               class = "fecundr_error_argument")
})

test_that("a backtest is plotted", {
  result <- backtest_cohorts(rates)
  bars <- expect_draws(ggplot2::autoplot(result, language = "es"))[[1]]
  expect_equal(sort(bars$y), sort(result$mae))
  withr::local_pdf(NULL)
  expect_s3_class(plot(result), "ggplot")
})
