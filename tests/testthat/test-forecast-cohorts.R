steady <- rate_surface(hump)
falling <- function(age, year) 3 * hump(age) * exp(-0.015 * (year - 1950))
cohort_total <- function(rate, cohort) sum(rate(15:49, cohort + 15:49))
row_of <- function(result, cohort) result[result$cohort == cohort, ]

test_that("constant rates complete every cohort to their total", {
  for (width in c(1, 5)) {
    for (step in unique(c(1, width))) {
      data <- rate_surface(hump, seq(1950, 2000, step), width)
      for (method in c("trend", "linear", "freeze", "relational")) {
        result <- subset(complete_cohorts(data, method = method),
                         cohort >= 1935 & cut_age >= 25)
        expect_equal(result$estimate, rep(width * sum(hump(unique(data$age))),
                                          nrow(result)), tolerance = 1e-6)
        expect_equal(min(result$cut_age), 25)
      }
    }
  }
})

test_that("cohorts at the edges are marked, never under-counted", {
  expect_silent(result <- complete_cohorts(steady))
  early <- result[result$cohort < 1935, ]
  expect_equal(unique(early$status), "missing_first_ages")
  expect_true(all(is.na(early[c("observed", "estimate", "lower", "upper")])))
  young <- row_of(result, 1977)
  expect_equal(young$status, "too_young")
  expect_equal(young$observed, sum(hump(15:23)))
  done <- row_of(result, 1951)
  expect_identical(c(done$estimate, done$lower, done$upper),
                   rep(done$observed, 3))
  expect_warning(short <- complete_cohorts(subset(steady, year > 1995)),
                 class = "fecundr_warning_no_cohorts")
  expect_equal(row_of(short, 1971)$remaining, sum(hump(30:49)))
  expect_warning(late <- complete_cohorts(subset(steady, age >= 20)),
                 class = "fecundr_warning_no_cohorts")
  expect_true(all(is.na(late$estimate)))
})

test_that("freeze and linear follow their recipes", {
  data <- rate_surface(function(age, year) 0.1 - 0.002 * (year - 1954))
  remaining <- function(data, method, cohort) {
    row_of(complete_cohorts(data, method = method), cohort)$remaining
  }
  expect_equal(remaining(data, "freeze", 1971), 20 * 0.008)
  expect_equal(remaining(data, "linear", 1971), 0.006 + 0.004 + 0.002)
  expect_equal(remaining(subset(data, year <= 1984), "linear", 1955),
               0.038 + 0.036 + 0.034 + 0.032 + 16 * 0.03)
  grouped <- subset(data, year <= 1984 & year %% 5 == 4 & age %% 5 == 0)
  expect_equal(remaining(grouped, "linear", 1959), 20 * 0.03)
})

test_that("Gompertz completes a lone cohort as Spielman did", {
  cohort <- cbind(example_data("costa_rica_1963"), cohort = 1920)
  published <- example_data("spielman_costa_rica_1963")
  estimate <- function(data) {
    complete_cohorts(data, method = "gompertz")$estimate
  }
  expect_within(estimate(cohort), published$cumulative_fitted[35], 0.001)
  expect_within(estimate(subset(cohort, age <= 35)),
                published$cumulative_fitted_truncated_35[35], 0.001)
  expect_snapshot_error(complete_cohorts(cohort), "fecundr_error_partial_ages")
})

test_that("the curves recover exact data from three points, with a guard", {
  curve <- function(age) 3 * 0.02^(0.87^(age - 16))
  cohort <- data.frame(cohort = 1970, age = c(15, 20, 25),
                       cumulative = curve(c(20, 25, 30)))
  expect_equal(complete_cohorts(cohort, method = "gompertz")$estimate,
               curve(50), tolerance = 1e-6)
  expect_error(complete_cohorts(cohort[1:2, ], method = "gompertz"),
               class = "fecundr_error_too_few_points")
  cohort$cumulative <- 30 * 0.001^(0.92^(c(20, 25, 30) - 16))
  expect_error(complete_cohorts(cohort, method = "gompertz"),
               class = "fecundr_error_implausible")
})

test_that("the trend follows a fall from high fertility and a later pattern", {
  later <- function(age, year) hump(age - 0.08 * (year - 1950)) * 0.8
  for (rate in list(falling, later)) {
    error <- function(method) {
      result <- complete_cohorts(rate_surface(rate, 1950:1980), method = method)
      abs(row_of(result, 1951)$estimate - cohort_total(rate, 1951))
    }
    expect_lt(error("trend"), error("freeze") / 2)
  }
})

test_that("intervals nest, hold the estimate and narrow with age", {
  data <- rate_surface(falling)
  for (method in completion_methods) {
    narrow <- subset(complete_cohorts(data, method = method), status == "ok")
    wide <- subset(complete_cohorts(data, method = method, level = 0.95),
                   status == "ok")
    expect_true(all(wide$lower <= narrow$lower & wide$upper >= narrow$upper))
    expect_true(all(narrow$lower <= narrow$estimate &
                      narrow$estimate <= narrow$upper))
    expect_true(all(wide$lower >= wide$observed))
    spread <- with(narrow, (upper - lower)[match(c(25, 35, 45), cut_age)])
    expect_true(all(diff(spread) < 0))
  }
})

test_that("sampling error adds to the interval", {
  result <- row_of(complete_cohorts(cbind(steady, se = 0.01)), 1940)
  expect_equal(result$upper - result$estimate,
               stats::qnorm(0.9) * 0.01 * sqrt(35))
})

test_that("noise is averaged away, whether or not it is stated", {
  withr::local_seed(1)
  data <- merge(rate_surface(hump, 1981:2000), data.frame(sample = 1:60))
  data$exposure <- 150
  data$births <- stats::rpois(nrow(data), 150 * data$rate)
  data$rate <- data$births / 150
  error <- function(data, method) {
    result <- row_of(complete_cohorts(data, "sample", method), 1971)
    mean(abs(result$remaining - sum(hump(30:49))))
  }
  bare <- data[c("sample", "year", "age", "rate")]
  expect_lt(error(data, "trend"), error(data, "freeze"))
  expect_lt(error(bare, "trend"), error(bare, "freeze"))
  expect_lt(error(data, "trend"), error(data, "linear") / 2)
})

test_that("one birth among the oldest women is not carried forward", {
  data <- cbind(rate_surface(hump, 1966:2000), exposure = 200)
  data <- subset(data, year - age >= 1951)
  data[data$age == 49, c("rate", "exposure")] <- list(0.5, 2)
  data$births <- data$rate * data$exposure
  expect_within(row_of(complete_cohorts(data), 1971)$remaining,
                sum(hump(30:49)), 0.1)
})

test_that("a survey's period and cohort rates come near the truth", {
  survey <- dhs_history(example_data("simulated_survey"))
  truth <- complete_cohorts(example_data("simulated_rates"))
  for (rates in list(period_rates(survey, years = 1981:2015, width = 1),
                     cohort_rates(survey))) {
    result <- subset(complete_cohorts(rates, level = 0.95), status == "ok")
    actual <- truth$estimate[match(result$cohort, truth$cohort)]
    expect_gte(nrow(result), 25)
    expect_gt(mean(result$lower < actual & actual < result$upper), 0.85)
  }
  grouped <- complete_cohorts(cohort_rates(survey, width = 5))
  expect_equal(grouped$cohort, seq(1965, 1990, 5))
  expect_equal(grouped$cut_age, seq(45, 20, -5))
})

test_that("cohort rates, shuffled rows and batches give the same answers", {
  data <- rate_surface(falling)
  expected <- complete_cohorts(data)
  cohorts <- transform(data, cohort = year - age, year = NULL)
  same <- setdiff(names(expected), "born_from")
  expect_equal(complete_cohorts(cohorts)[same], expected[same])
  both <- rbind(cbind(data, place = "b"), cbind(steady, place = "a"))
  both <- both[rev(seq_len(nrow(both))), ]
  result <- complete_cohorts(as_schedule(both, by = c("year", "place")))
  expect_equal(result$estimate[result$place == "b"], expected$estimate)
})

test_that("holes and odd tables get a status", {
  holed <- steady
  holed$rate[holed$year == 1990 & holed$age == 20] <- NA
  expect_warning(result <- complete_cohorts(holed), "cohort = 1970")
  expect_equal(result$cohort[result$status == "missing_rate"], 1970)
  holed$rate[holed$year > 1985 & holed$age == 49] <- NA
  expect_warning(result <- complete_cohorts(holed))
  expect_equal(row_of(result, 1960)$status, "no_recent_rates")

  expect_snapshot_error(complete_cohorts(subset(steady, year %% 5 == 0)),
                        "fecundr_error_uneven_years")
  grouped <- rate_surface(hump, c(1950, 1955, 1962), 5)
  expect_error(complete_cohorts(grouped), class = "fecundr_error_uneven_years")
  expect_error(complete_cohorts(group_ages(steady, "year", width = 3)),
               class = "fecundr_error_uneven_ages")
  to_45 <- subset(steady, age < 45)
  expect_equal(row_of(complete_cohorts(to_45, partial = TRUE), 1970)$estimate,
               sum(hump(15:44)))
  both <- rbind(cbind(to_45, place = "a"), cbind(steady, place = "b"))
  expect_warning(result <- complete_cohorts(both, "place"), "1 of 2")
  expect_equal(result$status[result$place == "a"], "partial_ages")
  expect_error(complete_cohorts(transform(steady, rate = NA)),
               class = "fecundr_error_missing_rate")
  zero <- complete_cohorts(transform(steady, rate = 0))
  expect_equal(row_of(zero, 1970)$estimate, 0)
  expect_error(complete_cohorts(steady, method = "spline"),
               class = "fecundr_error_argument")
})

test_that("completed cohorts are plotted", {
  result <- complete_cohorts(steady)
  layers <- expect_draws(ggplot2::autoplot(result, language = "es"))
  expect_equal(layers[[1]]$ymax, result$upper[result$status == "ok"])
  withr::local_pdf(NULL)
  expect_s3_class(plot(result), "ggplot")
  expect_error(plot(result[1:3, ]), class = "fecundr_error_no_rows")
})
