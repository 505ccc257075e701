test_that("grouping keeps the total and the true width of end groups", {
  set.seed(2)
  data <- data.frame(id = rep(1:20, each = 44), age = 12:55,
                     rate = runif(880, 0, 0.2))
  for (width in c(2, 5, 10)) {
    grouped <- group_ages(data, "id", width)
    expect_equal(fertility_summary(grouped)$tfr,
                 as.vector(rowsum(data$rate, data$id)))
  }
  first <- group_ages(data[1:44, ])
  expect_equal(first$age, c(12, seq(15, 55, 5)))
  expect_equal(first$width, c(3, rep(5, 8), 1))
})

test_that("each column combines by its own rule", {
  data <- data.frame(
    age = 15:18, births = c(1, 9, 0, 0), exposure = c(10, 30, 0, 0),
    se = c(0.3, 0.4 / 3, NA, NA), parity = c(1, 2, 0, 0), Lx = 0.9,
    survival = c(0.9, 0.8, 0.7, 0.6)
  )
  expect_equal(as.list(plain_table(group_ages(data, width = 2))), list(
    age = c(15, 17), width = c(2, 2), rate = c(0.25, NA), births = c(10, 0),
    exposure = c(40, 0), se = c(0.125, NA), parity = c(1.75, NA),
    Lx = c(1.8, 1.8), survival = c(0.85, 0.65)
  ))
  peru <- example_data("peru_1966")
  expect_equal(group_ages(peru)$cumulative, peru$cumulative[seq(5, 30, 5)])
})

test_that("a missing rate makes its group missing", {
  data <- data.frame(age = 15:24, rate = c(NA, rep(0.1, 9)))
  expect_equal(group_ages(data)$rate, c(NA, 0.1))
})

test_that("an interval cannot be shared between groups", {
  expect_error(group_ages(tiny_schedule(), width = 7),
               class = "fecundr_error_straddling_ages")
})

test_that("only a graduation's own negative rates can be grouped", {
  edited <- as_schedule(tiny_schedule())
  expect_warning(single <- split_ages(edited, method = "beers"), "negative")
  expect_equal(group_ages(single)$rate, edited$rate)
  expect_equal(fertility_summary(single)$tfr, 2)
  edited$rate[2] <- -0.1
  expect_error(group_ages(edited), class = "fecundr_error_value")
})

test_that("rates of two decimals beside counts do not turn stale in groups", {
  single <- data.frame(age = 20:29, births = c(1040, 1140), exposure = 10001,
                       rate = c(0.10, 0.11))
  groups <- group_ages(single)
  expect_equal(groups$rate, c(5400, 5500) / 50005)
  expect_silent(as_schedule(groups))
  parts <- rbind(cbind(single, id = 1), cbind(single, id = 2))
  parts[11:20, c("births", "rate")] <- list(1240, 0.12)
  expect_silent(as_schedule(pool_schedules(parts)))
  single$births <- 2 * single$births
  expect_warning(stale <- group_ages(single),
                 class = "fecundr_warning_stale_rate")
  expect_equal(stale$rate, c(0.104, 0.106))
})
