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

test_that("periods may be labelled", {
  data <- shifting_rates(c(2000, 2005, 2010))
  result <- adjust_tempo(transform(data, year = paste0(year, "-", year + 4)))
  expect_equal(result$tfr_adjusted, c(NA, 1.5, NA))
  expect_draws(ggplot2::autoplot(result))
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

test_that("a survey's noise is not taken for postponement", {
  survey <- dhs_history(example_data("simulated_survey"))
  rates <- period_rates(survey, "order", years = 2012:2015, max_order = 4)
  expect_warning(result <- adjust_tempo(rates), "span = 5")
  expect_identical(result$status[2:3], rep("too_noisy", 2))
  expect_identical(result$tfr_adjusted, rep(NA_real_, 4))
  expect_warning(orders <- adjust_tempo(rates, by_order = TRUE),
                 class = "fecundr_warning_failures")
  expect_false("ok" %in% orders$status)
  expect_warning(bare <- adjust_tempo(rates[c("year", "order", "age", "rate")]),
                 class = "fecundr_warning_failures")
  expect_identical(bare$status[2:3], rep("too_fast", 2))

  rates <- period_rates(survey, "order", years = c(2000, 2005, 2010), span = 5,
                        max_order = 4)
  remedy <- suppressMessages(adjust_tempo(rates, partial = TRUE))
  expect_identical(remedy$status[2], "ok")
  expect_lt(abs(remedy$tempo_effect[2]), 3 * remedy$se_adjusted[2])
  # `se` outranks the counts, and both survive a file.
  rates[c("births", "exposure")] <- rates[c("births", "exposure")] * 1000
  file <- withr::local_tempfile()
  write.csv(rates[rev(seq_len(nrow(rates))), ], file, row.names = FALSE)
  expect_equal(suppressMessages(adjust_tempo(read.csv(file), partial = TRUE)),
               remedy)
})

test_that("a small population's totals are kept, flagged, and cover", {
  withr::local_seed(1)
  truth <- subset(example_data("czechia_by_parity"), year %in% 2004:2006)
  target <- adjust_tempo(truth)$tfr_adjusted[2]
  # About 20,000 women aged 15-49, with orders from the third joined.
  truth$order <- ifelse(truth$order %in% c("1", "2"), truth$order, "3+")
  truth <- aggregate(cbind(births, at_risk) ~ year + order + age, truth, sum)
  draws <- vctrs::vec_rep(truth, 400)
  draws$draw <- rep(1:400, each = nrow(truth))
  draws$births <- rpois(nrow(draws), draws$births / 125)
  draws$at_risk <- draws$at_risk / 125
  expect_warning(
    expect_warning(result <- adjust_tempo(draws, "draw"),
                   class = "fecundr_warning_failures"),
    class = "fecundr_warning_noisy"
  )
  kept <- subset(result, status == "noisy")
  expect_gt(nrow(kept), 100)
  expect_gt(mean(abs(kept$tfr_adjusted - target) < 1.96 * kept$se_adjusted),
            0.92)
  expect_identical(is.na(result$tfr_adjusted),
                   !result$status %in% c("ok", "noisy"))
})

test_that("the standard error covers, for both methods", {
  withr::local_seed(1)
  truth <- shifting_rates(2000:2002)
  truth <- truth[truth$age %in% 15:49, ]
  truth$at_risk <- ifelse(truth$order == 1, 14000, 6000)
  truth$births <- truth$rate * 20000
  truth$rate <- NULL
  truth$order <- c("1", "2+")[truth$order]
  draws <- vctrs::vec_rep(truth, 500)
  draws$draw <- rep(1:500, each = nrow(truth))
  draws$births <- rpois(nrow(draws), draws$births)
  for (method in c("bongaarts_feeney", "bongaarts_sobotka")) {
    target <- adjust_tempo(truth, method = method)$tfr_adjusted[2]
    got <- subset(adjust_tempo(draws, "draw", method = method), year == 2001)
    covered <- mean(abs(got$tfr_adjusted - target) < 1.96 * got$se_adjusted)
    expect_within(covered, 0.95, 0.03)
  }
})

test_that("an error that all ages share moves the total, and not the age", {
  data <- transform(shifting_rates(), se = rate / 10, se_shared = rate / 10)
  orders <- subset(adjust_tempo(data, by_order = TRUE), status == "ok")
  expect_equal(orders$se_adjusted, orders$tfr_adjusted / 10)
})

test_that("a change of ages or groups is no change of timing", {
  still <- as_schedule(shifting_rates(2000:2002, c(0, 0)),
                       by = c("year", "order"))
  still$rate <- still$rate * (still$age / 30)^4
  columns <- c("year", "order", "age", "width", "rate")
  early <- still[still$year == 2000, ]
  for (first in list(group_ages(early), early[early$age < 35, ])) {
    data <- rbind(first[columns], still[still$year > 2000, columns])
    orders <- adjust_tempo(data, by_order = TRUE, partial = TRUE)
    expect_within(orders$age_change[3:4], c(0, 0), 1e-12)
  }
})

test_that("totals count both sexes, and an impossible one is flagged", {
  data <- shifting_rates()
  girls <- transform(data, rate = rate / 2.05, daughters_only = TRUE)
  expect_message(result <- adjust_tempo(girls),
                 class = "fecundr_message_one_sex")
  expect_equal(result, adjust_tempo(data))
  fast <- transform(shifting_rates(pace = c(0.6, 0.6)), rate = rate * 12)
  expect_warning(result <- adjust_tempo(fast),
                 class = "fecundr_warning_implausible")
  expect_identical(result$status[2], "implausible")
})

test_that("Czechia's adjusted totals are the HFD's", {
  published <- subset(hfd_extract("totals"), order == "all")
  result <- adjust_tempo(example_data("czechia_by_parity"))
  expect_within(result$tfr, published$tfr, 0.0006)
  expect_within(result$tfr_adjusted[2:21], published$adjusted_tfr[2:21], 0.001)
})

test_that("TFRp* follows its definition", {
  czechia <- subset(example_data("czechia_by_parity"), year %in% 1999:2001)
  orders <- adjust_tempo(czechia[rev(seq_len(nrow(czechia))), ],
                         by_order = TRUE, method = "bongaarts_sobotka")
  plain <- subset(adjust_tempo(czechia, by_order = TRUE), year == 2000)
  year <- subset(czechia, year == 2000)
  below <- t(apply(matrix(year$at_risk, ncol = 5), 1, cumsum))
  hazard <- colSums(matrix(year$births, ncol = 5) / below)[1:4]
  expect_equal(orders$tfr_parity[6:10], c(1 - exp(-hazard), plain$tfr[5]))
  expect_equal(
    orders$tfr_adjusted[6:10],
    c(1 - exp(-hazard / (1 - plain$age_change[1:4])), plain$tfr_adjusted[5])
  )
  total <- adjust_tempo(fertility_table(czechia), method = "bongaarts_sobotka")
  expect_equal(total$tfr_adjusted[2], sum(orders$tfr_adjusted[6:10]))
  expect_draws(ggplot2::autoplot(total, language = "es"))
})

test_that("TFRp* needs women by parity, which a survey can give", {
  expect_error(adjust_tempo(shifting_rates(), method = "bongaarts_sobotka"),
               "fertility_table", class = "fecundr_error_missing_column")
  survey <- dhs_history(example_data("simulated_survey"))
  result <- suppressMessages(adjust_tempo(
    fertility_table(survey, years = c(2000, 2005, 2010), span = 5,
                    max_order = 3),
    partial = TRUE, method = "bongaarts_sobotka"
  ))
  expect_identical(result$status[2], "ok")
  czechia <- subset(example_data("czechia_by_parity"), year < 1993)
  czechia$exposure <- ave(czechia$at_risk, czechia$year, czechia$age, FUN = sum)
  czechia$at_risk[czechia$year == 1991 & czechia$age == 25] <- NA
  expect_warning(result <- adjust_tempo(czechia, method = "bongaarts_sobotka"),
                 class = "fecundr_warning_failures")
  expect_identical(result$status[2], "missing_at_risk")
})

test_that("orders must count every birth once", {
  data <- shifting_rates()
  labelled <- function(...) transform(data, order = c(...)[order])
  expect_snapshot(error = TRUE, {
    adjust_tempo(labelled("1", "total"))
    adjust_tempo(labelled("1+", "2"))
    adjust_tempo(transform(data, year = paste("wave", year - 1999)))
  })
  expect_warning(adjust_tempo(labelled(1, 3)), class = "fecundr_warning_order")
  expect_no_warning(adjust_tempo(labelled("1-4", "5p")))
  expect_warning(result <- adjust_tempo(data[data$order == 1, -2]),
                 class = "fecundr_warning_all_orders")
  expect_equal(result$tfr_adjusted[2], 1)
})
