counted <- as_schedule(data.frame(
  age = seq(15, 45, 5), births = c(712, 2345, 2101, 1398, 604, 133, 11),
  exposure = c(20511, 19873, 18342, 17005, 16233, 14870, 13001)
))

test_that("a rate that its counts no longer give is a warning", {
  edited <- counted
  edited$births <- edited$births / 0.98
  expect_warning(fertility_summary(edited),
                 class = "fecundr_warning_stale_rate")
  expect_equal(expect_silent(as_schedule(edited[-3]))$rate, counted$rate / 0.98)
  expect_equal(expect_silent(as_schedule(edited[-4]))$rate, counted$rate)
  edited <- counted
  edited$exposure[6] <- 12000
  expect_warning(group_ages(edited), "age 40")
})

test_that("published rounding is no warning", {
  withr::local_seed(1)
  women <- runif(7000, 3e4, 9e4) * rep(10^runif(1000, -3, 1), each = 7)
  births <- women * five_year_rates() * runif(7000, 0.5, 2)
  for (digits in 2:5) {
    expect_silent(as_schedule(by = "id", data.frame(
      id = rep(1:1000, each = 7), age = seq(15, 45, 5),
      rate = round(births / women, digits), births = round(births),
      exposure = round(women)
    )))
  }
  expect_silent(as_schedule(transform(counted, exposure = round(exposure, -2))))
})

test_that("rounded rates may be grouped or split without a warning", {
  single <- split_ages(counted)
  single$rate <- round(single$rate, 3)
  expect_silent(as_schedule(group_ages(single)))
  split <- split_ages(transform(counted, rate = round(rate, 2)))
  split$source_age <- age_group_start(split$age, 5)
  expect_silent(as_schedule(split))
  split$births <- split$births * 1.2
  expect_warning(as_schedule(split), class = "fecundr_warning_stale_rate")
})

test_that("an impossible schedule is flagged in every result", {
  data <- data.frame(id = rep(1:2, each = 7), age = seq(15, 45, 5),
                     rate = five_year_rates() * rep(c(1, 8), each = 7))
  expect_warning(fit <- fit_gompertz(data, by = "id"), "per = 5",
                 class = "fecundr_warning_implausible")
  expect_equal(glance(fit)$status, c("ok", "implausible"))
  expect_equal(fertility_summary(as_schedule(data[8:14, ], per = 5))$tfr,
               1.945 * 8 / 5)
  coded <- data.frame(age = 1:7, rate = five_year_rates())
  expect_warning(split <- split_ages(coded), "codes")
  expect_equal(unique(split$status), "implausible")
})

test_that("a large total from a few women is sampling error", {
  expect_silent(as_schedule(data.frame(
    age = seq(15, 45, 5), births = c(0, 1, 2, 1, 1, 0, 0), exposure = 1.5
  )))
})

test_that("a cohort's partly lived cell is not counted", {
  cohorts <- data.frame(
    cohort = rep(c(1990, 2000), 2:1), age = c(15, 20, 15), width = 5,
    rate = c(0.08, 0.09, 0.01), truncated = c(FALSE, TRUE, TRUE)
  )
  expect_warning(
    summary <- told(fertility_summary(cohorts, "cohort"), "truncated"),
    class = "fecundr_warning_partial_ages"
  )
  expect_equal(summary$total, c(0.4, NA))
  expect_equal(summary$end_age, c(20, NA))
  expect_equal(summary$status, rep("partial_ages", 2))
  expect_equal(expect_silent(as_schedule(cohorts, by = "cohort"))$rate,
               cohorts$rate)
  whole <- fertility_summary(cohorts[-5], "cohort", partial = TRUE)
  expect_equal(whole$total, c(0.85, 0.05))
})

test_that("a survey's usual total stays, and an earlier period's is cut", {
  period <- data.frame(age = seq(15, 45, 5), rate = five_year_rates(),
                       truncated = 1:7 == 7)
  expect_equal(expect_silent(fertility_summary(period))$tfr, 1.945)
  period$truncated <- TRUE
  expect_equal(expect_silent(fertility_summary(period))$tfr, 1.945)
  period$truncated <- 1:7 >= 5
  period$rate[6:7] <- NA
  earlier <- told(fertility_summary(period, partial = TRUE), "truncated")
  expect_equal(earlier$total, 1.75)
})

test_that("a group is truncated if any of its ages is", {
  single <- data.frame(age = 15:24, rate = 0.1, truncated = 15:24 == 24)
  expect_equal(group_ages(single)$truncated, c(FALSE, TRUE))
})
