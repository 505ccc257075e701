test_that("period rates give their diagonals", {
  by_cohort <- function(age, year) hump(age) * (1 + (year - age - 1900) / 100)
  rates <- rate_surface(by_cohort)
  cohorts <- cohort_rates(rates[rev(seq_len(nrow(rates))), ])
  expect_equal(nrow(cohorts), nrow(rates))
  born_1940 <- subset(cohorts, cohort == 1940)
  expect_equal(born_1940$rate, 1.4 * hump(15:49))
  expect_equal(c(born_1940$born_from[1], born_1940$born_to[1]), c(1939, 1941))
  both <- rbind(cbind(rates, place = "a", daughters_only = TRUE),
                cbind(rates, place = "b", daughters_only = FALSE))
  both <- cohort_rates(both, "place")
  expect_equal(both$rate, rep(cohorts$rate, 2))
  expect_equal(both$daughters_only, both$place == "a")
})

test_that("periods must be as long as the ages are wide", {
  grouped <- rate_surface(hump, width = 5)
  expect_refused(cohort_rates(grouped), "split_ages")
  expect_equal(unique(cohort_rates(split_ages(grouped, "year"))$width), 1)
  spaced <- rate_surface(hump, seq(1950, 2000, 5))
  expect_refused(cohort_rates(spaced), "group_ages")
  expect_equal(range(cohort_rates(group_ages(spaced, "year"))$cohort),
               c(1905, 1985))
  expect_refused(cohort_rates(grouped, width = 5), "only for a birth history")
  expect_refused(cohort_rates(rate_surface(hump, 1950)), "more than one")
})
