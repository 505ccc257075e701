# Order k has total 1 / k and moves `pace[k]` years later each year.
shifting_rates <- function(years = 2000:2004, pace = c(0.2, -0.1)) {
  data <- expand.grid(age = 10:59, order = 1:2, year = years)
  speed <- pace[data$order]
  data$rate <- (1 - speed) / data$order *
    dnorm(data$age + 0.5, 30 + speed * (data$year - 2000), 3)
  data
}

test_that("a pure shift is undone, however the years are spaced", {
  data <- shifting_rates(c(2000, 2001, 2003, 2008))
  result <- adjust_tempo(data[rev(seq_len(nrow(data))), ])
  expect_equal(result$tfr, rep(1.35, 4))
  expect_equal(result$tfr_adjusted, c(NA, 1.5, 1.5, NA))
  expect_equal(result$tempo_effect[2], -0.15)
  expect_equal(result$mean_age[2], (0.8 * 30.2 + 0.55 * 29.9) / 1.35)
  expect_identical(result$status, c("end_year", "ok", "ok", "end_year"))
  data$order <- c("1", "2+")[data$order]
  orders <- adjust_tempo(data, by_order = TRUE)
  expect_equal(orders$age_change[3:4], c(0.2, -0.1))
  expect_draws(ggplot2::autoplot(orders, language = "es"))
  withr::local_pdf(NULL)
  expect_s3_class(plot(result), "ggplot")
})

test_that("mean ages are not rounded", {
  result <- adjust_tempo(example_data("tempo_by_order"))
  expect_within(result$tfr_adjusted[2], 3.225633, 1e-6)
})

test_that("populations are kept apart, and each failure is named", {
  data <- shifting_rates(2000:2002)
  second <- data$order == 2
  cases <- list(
    ok = transform(data, rate = rate * !second),
    too_fast = transform(data, age = age + 2 * (year - 2000)),
    missing_order = data[!(second & data$year == 2001), ],
    no_neighbour = transform(data, rate = rate * !(second & year == 2000)),
    too_few_years = data[data$year > 2000, ],
    partial_ages = data[data$age < 45, ]
  )
  all <- vctrs::vec_rbind(!!!cases, .names_to = "case")
  expect_warning(result <- adjust_tempo(all, "case"),
                 class = "fecundr_warning_failures")
  middle <- subset(result, year == 2001)
  expect_identical(middle$status, middle$case)
  expect_equal(middle$tfr_adjusted, ifelse(middle$case == "ok", 1, NA))
  partial <- adjust_tempo(cases$partial_ages, partial = TRUE)
  expect_within(partial$tfr_adjusted[2], 1.5, 1e-4)
})

test_that("orders must count every birth once", {
  data <- shifting_rates()
  labelled <- function(...) transform(data, order = c(...)[order])
  expect_snapshot(error = TRUE, {
    adjust_tempo(labelled("1", "total"))
    adjust_tempo(labelled("1+", "2"))
    adjust_tempo(transform(data, year = paste0(year, "-05")))
  })
  expect_warning(adjust_tempo(labelled(1, 3)), class = "fecundr_warning_order")
  expect_no_warning(adjust_tempo(labelled("1-4", "5p")))
  expect_warning(result <- adjust_tempo(data[data$order == 1, -2]),
                 class = "fecundr_warning_all_orders")
  expect_equal(result$tfr_adjusted[2], 1)
})
