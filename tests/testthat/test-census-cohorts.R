# Mexico as at 2009 and 2014, from the birth histories of INEGI's ENADID 2014.
mexico_censuses <- function() {
  census <- function(parity, rate) data.frame(age = 3:9 * 5, parity, rate)
  list(
    first = census(
      c(0.1591, 0.7941, 1.5127, 2.1174, 2.5713, 2.9697, 3.3867),
      c(0.06309, 0.13561, 0.12558, 0.08604, 0.04343, 0.01129, 0.00108)
    ),
    second = census(
      c(0.1463, 0.6931, 1.4001, 1.9732, 2.409, 2.6868, 2.9916),
      c(0.06067, 0.10835, 0.10687, 0.06956, 0.04115, 0.01335, 0.00134)
    )
  )
}

test_that("two censuses of Mexico give the recomputed totals", {
  both <- mexico_censuses()
  cohort <- synthetic_cohort(both$first, both$second, 5)
  expect_equal(cohort$parity,
               c(0.1463, 0.6803, 1.2863, 1.7468, 2.0384, 2.1539, 2.1758))
  points <- seq(15, 30, 5)
  total <- function(f_ages) {
    glance(fit_zaba(cohort, f_ages = f_ages, p_ages = points))$tfr
  }
  expect_equal(c(total(points), total("none")), c(2.238803, 2.235941),
               tolerance = 1e-5)
  expect_draws(ggplot2::autoplot(cohort))
})

test_that("a synthetic cohort has the fertility of the interval alone", {
  withr::local_seed(1)
  for (lag in 1:2) {
    first <- data.frame(age = seq(15, 45, 5), parity = cumsum(runif(7)))
    during <- cumsum(runif(7))
    shift <- function(x) c(rep(0, lag), head(x, -lag))
    second <- transform(first, parity = shift(parity) + during - shift(during))
    expect_equal(synthetic_cohort(first, second[7:1, ], 5.3 * lag)$parity,
                 during)
  }
})

test_that("censuses that do not go together are refused or flagged", {
  both <- mexico_censuses()
  expect_error(synthetic_cohort(both$first, both$second, 7), "5 or of 10")
  expect_kind(synthetic_cohort(cbind(both$first, year = 2014),
                               cbind(both$second, year = 2009), 5), "interval")
  expect_kind(synthetic_cohort(cbind(both$first, timing = "age_at_birth"),
                               both$second, 5), "disagreement")
  expect_warning(swapped <- synthetic_cohort(
    transform(both$first, parity = parity * 1.1), both$second, 5
  ), "parity fell")
  expect_identical(swapped$status[1], "negative_increment")
  areas <- lapply(both, merge, data.frame(area = c("b", "a")))
  expect_warning(
    joined <- synthetic_cohort(areas$first[1:7, ], areas$second, 5, "area"),
    "1 of 2"
  )
  alone <- synthetic_cohort(both$first, both$second, 5)
  expect_equal(joined$parity, c(rep(NA, 7), alone$parity))
})

# A census of women who progress at constant rates, followed month by month.
steady_orders <- function() {
  age <- 15 + (1:420 - 0.5) / 12
  shares <- matrix(0, 420, 13)
  now <- c(1, rep(0, 12))
  for (month in 1:420) {
    chance <- dbeta((age[month] - 15) / 35, 2, 3) * c(5, 4, rep(2, 10), 0) / 420
    moved <- now * chance
    now <- now - moved + c(0, moved[-13])
    shares[month, ] <- now
  }
  reached <- t(apply(shares, 1, function(x) rev(cumsum(rev(x)))))
  recent <- reached - rbind(matrix(0, 12, 13), reached[1:408, ])
  recent[, 1] <- 0
  sums <- function(x) as.vector(rowsum(x, age %/% 5))
  list(
    table = data.frame(age = seq(15, 45, 5), parity = rep(0:12, each = 7),
                       women = sums(shares), births = sums(recent)),
    ratios = reached[420, 2:6] / reached[420, 1:5]
  )
}

test_that("projected ratios recover those of constant rates from age 25", {
  steady <- steady_orders()
  result <- quietly(project_progression(steady$table))
  later <- result[result$age >= 25 & result$parity < 5, ]
  expect_within(later$ratio, rep(steady$ratios, 5), 0.012)
  expect_gt(max(abs(later$observed_ratio - steady$ratios)), 0.2)
  scaled <- transform(steady$table, women = women * 1e3, births = births * 1e3)
  expect_equal(quietly(project_progression(scaled[91:1, ]))$ratio, result$ratio)
})

test_that("a projection solved by hand, in either layout", {
  wide <- data.frame(age = seq(15, 40, 5), women_0 = 60, women_1 = 30,
                     women_2 = 10, births_order_1 = c(2, 0, 0, 0, 0, 4),
                     births_order_2 = 1)
  result <- project_progression(wide)
  # First births total 0.3, of which 0.6 of 0.1 come by the middle of 15-19.
  expect_equal(result$ratio[c(1, 11)], c(0.4 + 0.24, 0.4 + 0.08))
  expect_equal(result$projected[1], 0.24 / 0.64)
  expect_equal(result$observed_ratio[1:2], c(0.4, 0.25))
  expect_identical(result$status[1:2], c("ok", "open_parity"))
  expect_equal(project_progression(wide, timing = "age_at_birth")$ratio[1],
               0.65)
  expect_kind(project_progression(wide[1:4, ]), "partial_ages")

  long <- example_data("mexico_2014_orders")
  expect_message(result <- project_progression(long), "above_one")
  expect_identical(result$status == "above_one", result$ratio %in%
                     result$ratio[which(result$ratio > 1)])
  expect_draws(ggplot2::autoplot(result, language = "es"))
  long$parity[1] <- "99"
  expect_error(project_progression(long), "98 or 99")
})

test_that("Mexico's cohort-period rates are the recomputed ones", {
  history <- mexico_history()
  rates <- cohort_period_rates(history)
  latest <- rates[rates$years_before == 0, ]
  expect_equal(latest$pf_ratio, c(1.007328, 1.009063, 1.074683, 1.107532,
                                  1.178582, 1.223635, 1.342517),
               tolerance = 1e-6)
  expect_equal(latest$F[7], 2.055029, tolerance = 1e-6)
  expect_equal(rates$pf_ratio[8:10], c(1, 1.013064, 1.009746), tolerance = 1e-6)
  women <- transform(history$women, age = (interview - born) %/% 60 * 5)
  parity <- with(women[women$age %in% latest$age, ],
                 tapply(weight * parity, age, sum) / tapply(weight, age, sum))
  expect_equal(latest$P, as.vector(parity))
  states <- cohort_period_rates(history, "state")
  expect_equal(rowSums(matrix(states$rate * states$women, nrow(rates))),
               rates$rate * rates$women)
  expect_draws(ggplot2::autoplot(states))
  expect_draws(ggplot2::autoplot(rates, "rates", "es"))
  expect_warning(cohort_period_rates(history, max_age = 69), "max_age")
  history$women$unlisted_births <- 3
  expect_kind(cohort_period_rates(history), "recent_births")
})

test_that("P/F is 1 when every woman lives the same life", {
  women <- data.frame(id = 1:420, born = 1400 - 179 - 1:420, interview = 1400,
                      doubled = 200)
  births <- merge(women, data.frame(months = c(200, 290, 400)))
  births <- subset(transform(births, date = born + months), date <= 1400)
  rates <- cohort_period_rates(birth_history(women, births))
  expect_equal(rates$pf_ratio[rates$age >= 15], rep(1, 28))
  married <- birth_history(women, births, all_women_factor = "doubled")
  expect_equal(cohort_period_rates(married)$rate, rates$rate / 2)
})
