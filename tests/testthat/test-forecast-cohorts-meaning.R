steady <- rate_surface(hump)
row_of <- function(result, cohort) result[result$cohort == cohort, ]
groups <- c(0.1, 0.28, 0.3, 0.24, 0.17, 0.08, 0.015)

test_that("a cohort's total is its own, whatever the spacing of cohorts", {
  withr::local_seed(1)
  for (cohorts in list(1940:1960, seq(1940, 1960, 2), c(1940, 1943, 1951),
                       seq(1900, 1960, 10))) {
    data <- expand.grid(age = seq(15, 45, 5), cohort = cohorts)
    size <- stats::runif(length(cohorts), 0.5, 1)
    data$rate <- groups * rep(size, each = 7)
    result <- complete_cohorts(data)
    expect_equal(result$cohort, cohorts)
    expect_equal(result$estimate, 5.925 * size)
    expect_equal(result$upper, result$estimate)
  }
})

test_that("yearly cohorts in five-year ages borrow from the nearest older", {
  data <- expand.grid(age = seq(15, 45, 5), cohort = 1940:1975)
  size <- function(cohort) 1 - (cohort - 1940) / 100
  data$rate <- groups * size(data$cohort)
  data <- subset(data, cohort + age + 5 <= 2005)
  run <- function(method) row_of(complete_cohorts(data, method = method), 1968)
  expect_equal(run("freeze")$cut_age, 35)
  expect_equal(run("freeze")$remaining,
               5 * sum(groups[5:7] * size(c(1965, 1960, 1955))))
  expect_equal(run("linear")$remaining,
               5 * sum(groups[5:7] * size(c(1968, 1965, 1960))))
  tested <- attr(backtest_cohorts(data, method = "freeze"), "cohorts")
  tested <- subset(tested, cohort == 1955 & cut_age == 35)
  expect_equal(tested$actual, 5.925 * size(1955))
  expect_equal(tested$estimate - tested$observed,
               5 * sum(groups[5:7] * size(c(1950, 1945, 1940))))
})

test_that("a shock in the last year mostly passes, and one before is past", {
  remaining <- sum(hump(26:49))
  shocked <- function(years, size) {
    data <- transform(steady, rate = rate * ifelse(year %in% years, size, 1))
    row_of(complete_cohorts(data), 1975)
  }
  for (size in c(0.75, 1.3)) {
    result <- shocked(2000, size)
    expect_equal(result$remaining, remaining * size^0.3)
    outcomes <- result$observed + remaining * c(1, size)
    expect_true(all(result$lower < outcomes & outcomes < result$upper))
    expect_equal(shocked(1999, size)$remaining, remaining)
    expect_equal(shocked(1999:2000, size)$remaining, remaining * size)
  }
})

test_that("rows say between which dates their women were born", {
  born <- function(data, cohort) {
    row <- row_of(complete_cohorts(data), cohort)
    c(row$born_from, row$born_to)
  }
  fives <- rate_surface(hump, seq(1950, 2000, 5), 5)
  expect_equal(born(fives, 1950), c(1945, 1955))
  expect_equal(born(steady, 1950), c(1949, 1951))
  reached <- transform(steady, age = age - 0.5, width = 1)
  expect_equal(born(reached, 1950.5), c(1950, 1951))
  expect_equal(row_of(complete_cohorts(reached), 1950.5)$estimate,
               sum(hump(15:49)))
  cohorts <- transform(fives, cohort = year - age, year = NULL)
  expect_equal(born(cohorts, 1950), c(1950, 1955))
  stated <- transform(cohorts, born_from = cohort - 0.5, born_to = cohort + 0.5)
  expect_equal(born(stated, 1950), c(1949.5, 1950.5))

  result <- subset(complete_cohorts(cohorts), status == "ok")
  drawn <- function(x) expect_draws(ggplot2::autoplot(x))[[1]]$x
  expect_equal(drawn(result), result$cohort + 2.5)
  expect_equal(drawn(result[1:8]), result$cohort)
})

test_that("scaling the weights changes nothing", {
  withr::local_seed(1)
  data <- cbind(rate_surface(hump, 1961:2000), exposure = 150)
  data$births <- stats::rpois(nrow(data), 150 * data$rate)
  data$rate <- data$births / 150
  data$se <- replace(sqrt(2 * data$births) / 150, data$age %% 4 == 0, NA)
  heavy <- transform(data, births = 1000 * births, exposure = 1000 * exposure)
  for (method in completion_methods[1:3]) {
    expect_equal(complete_cohorts(heavy, method = method),
                 complete_cohorts(data, method = method))
  }
  # A cell without `se` has the design effect of the others, which is 2.
  done <- row_of(complete_cohorts(heavy), 1950)
  expect_equal(done$upper - done$estimate,
               stats::qnorm(0.9) * sqrt(2 * done$estimate / 150))
  expect_equal(
    complete_cohorts(transform(heavy, se = NA, unweighted_exposure = 150)),
    complete_cohorts(transform(data, se = NULL))
  )
})

test_that("errors that a cohort's ages share are added in full", {
  data <- data.frame(cohort = 1950, age = seq(15, 45, 5), rate = groups,
                     se = 0.01, se_shared = 0.006)
  result <- complete_cohorts(data)
  expect_equal(result$upper - result$estimate,
               stats::qnorm(0.9) * 5 * sqrt(7 * 0.01^2 + 42 * 0.006^2))
})

test_that("a period that was only begun is not counted", {
  data <- transform(steady, truncated = year == 2000)
  data$rate[data$year == 2000] <- 0
  result <- complete_cohorts(data)
  expect_equal(row_of(result, 1970)$cut_age, 30)
  expect_equal(row_of(result, 1970)$estimate, sum(hump(15:49)))
  for (flags in list(as.integer(data$truncated), paste(data$truncated))) {
    expect_equal(complete_cohorts(transform(data, truncated = flags)), result)
  }
})

test_that("a survey's cut 45-49 group still serves the younger cohorts", {
  survey <- dhs_history(example_data("simulated_survey"))
  for (span in c(1, 5)) {
    rates <- period_rates(survey, years = seq(1981, 2016 - span, span),
                          span = span)
    expect_silent(result <- complete_cohorts(rates))
    expect_equal(row_of(result, 1966)$status, "missing_first_ages")
    expect_equal(row_of(result, 1971)$status, "ok")
  }
})

test_that("daughters are completed as all births are, and stay daughters", {
  data <- rate_surface(function(age, year) 3 * hump(age) * 0.99^(year - 1950))
  girls <- transform(data, rate = rate / 2.05, daughters_only = TRUE)
  result <- complete_cohorts(girls)
  expect_equal(result$upper * 2.05, complete_cohorts(data)$upper)
  expect_true(all(result$daughters_only))
  tested <- backtest_cohorts(girls, method = "trend")
  expect_equal(tested$mae * 2.05, backtest_cohorts(data, method = "trend")$mae)
  expect_true(all(tested$daughters_only))
  girls$daughters_only <- girls$year > 1960
  expect_error(complete_cohorts(girls), class = "fecundr_error_value")
  expect_no_error(complete_cohorts(subset(girls, daughters_only)))
})

test_that("a total that no cohort could have is flagged", {
  # No period is impossible, but one cohort has a high rate at every age.
  data <- transform(steady, rate = ifelse(year - age == 1945, 0.5, rate))
  expect_warning(result <- complete_cohorts(data, method = "freeze"),
                 class = "fecundr_warning_implausible")
  expect_equal(result$cohort[result$status == "implausible"], 1945)
  expect_equal(row_of(result, 1945)$estimate, 17.5)
})

test_that("a curve's interval allows for what noise does to the curve", {
  withr::local_seed(1)
  rates <- diff(c(0, 3 * 0.02^(0.85^(0:14))))
  data <- expand.grid(age = 15:29, cohort = 1970, sample = 1:200)
  data$exposure <- 500
  data$births <- stats::rpois(nrow(data), 500 * rates)
  result <- complete_cohorts(data, "sample", "gompertz", level = 0.95)
  truth <- 3 * 0.02^(0.85^34)
  expect_gt(mean(result$lower < truth & truth < result$upper), 0.92)
})
