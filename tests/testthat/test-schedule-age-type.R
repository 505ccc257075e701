textbook <- data.frame(
  age = seq(15, 50, 5),
  cumulative = c(0, 0.08, 0.593, 1.297, 1.84, 2.171, 2.296, 2.306)
)
textbook_rates <- diff(textbook$cumulative) / 5

with_age_type <- function(data, type, ...) {
  expect_message(result <- as_schedule(data, age_type = type, ...),
                 class = "fecundr_message_age_type")
  result
}

test_that("cumulative values at exact ages end their intervals", {
  schedule <- with_age_type(textbook, "exact")
  expect_equal(schedule$age, seq(15, 45, 5))
  expect_equal(schedule$rate, textbook_rates)
  expect_equal(with_age_type(textbook[-1, ], "exact"), schedule)
  beside <- with_age_type(cbind(textbook, rate = c(textbook_rates, NA)),
                          "exact")
  expect_equal(beside, schedule)
  short <- with_age_type(cbind(textbook[-8, ], rate = textbook_rates), "exact")
  expect_equal(short, schedule)
  two <- rbind(cbind(k = 2, textbook), cbind(k = 1, textbook[-1, ]))
  expect_equal(with_age_type(two, "exact", by = "k")$rate,
               rep(textbook_rates, 2))
})

test_that("a series that looks exact warns until its type is given", {
  expect_warning(fertility_summary(textbook),
                 class = "fecundr_warning_age_type")
  expect_silent(
    fertility_summary(as_schedule(textbook, age_type = "completed"))
  )
  expect_silent(as_schedule(transform(textbook[-1, ], age = age - 5)))
  expect_error(as_schedule(data.frame(age = 15:16, rate = 0.1),
                           age_type = "exact"),
               class = "fecundr_error_missing_column")
  expect_error(as_schedule(textbook, age_type = "ardy"),
               class = "fecundr_error_argument")
})

test_that("ages reached in the year are half a year lower", {
  rates <- data.frame(age = 15:49, rate = rep(textbook_rates, each = 5))
  reached <- fertility_summary(with_age_type(rates, "reached"))
  expect_equal(reached$tfr, 2.306)
  expect_equal(reached$mean_age,
               weighted.mean(rates$age, rates$rate))
})

test_that("ages reached in the year make groups of ages reached", {
  rates <- data.frame(age = 15:49, rate = rep(textbook_rates, each = 5))
  grouped <- group_ages(with_age_type(rates, "reached"))
  expect_equal(grouped$age, seq(14.5, 44.5, 5))
  expect_equal(grouped$rate, textbook_rates)
})
