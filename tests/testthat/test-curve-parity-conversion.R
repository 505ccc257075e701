panama <- example_data("panama_1950")
brazil <- example_data("brazil_1940")
by_polynomial <- function(data, ...) {
  parity_to_rates(data, method = "polynomial", ...)
}

test_that("rates go to parities and back exactly by the polynomial", {
  set.seed(1)
  groups <- random_groups(50)
  parities <- allowing_negatives(rates_to_parity(groups, "id"))
  back <- suppressWarnings(by_polynomial(parities, graduate = FALSE))
  expect_within(back$rate, groups$rate, 1e-11)
  expect_identical(back$id, groups$id)
})

test_that("they come back closely by the smooth method, even with noise", {
  set.seed(2)
  groups <- random_groups(60)
  parities <- rates_to_parity(groups, "id", "smooth")
  error <- function(...) {
    rate <- suppressWarnings(parity_to_rates(parities, ...))$rate
    sqrt(mean((rate - groups$rate)^2))
  }
  expect_lt(error(), 0.005)
  parities$parity <- parities$parity * stats::rnorm(420, 1, 0.01)
  expect_lt(error(), 0.01)
  expect_lt(error(), error(method = "polynomial") / 2)
})

test_that("parities are cumulative fertility at the middle of single ages", {
  single <- data.frame(age = 15:17, rate = c(0.02, 0.04, 0.1))
  expect_within(rates_to_parity(single)$parity, c(0.01, 0.04, 0.11), 1e-15)
  for (method in c("polynomial", "smooth")) {
    level <- rates_to_parity(seven_groups(rate = 0.1), method = method)
    expect_within(level$parity, 0.5 * (0:6 + 0.5), 1e-12)
  }
  expect_within(group_ages(rates_to_parity(split_ages(panama)))$parity,
                rates_to_parity(panama, method = "smooth")$parity, 1e-12)
})

test_that("the paper's route gives the recomputed rates for Brazil", {
  expect_no_warning(rates <- by_polynomial(brazil, k = 70))
  expect_within(
    5000 * rates$rate,
    c(444.43, 1258.17, 1474.24, 1340.67, 1032.51, 651.89, 227.95), 0.005
  )
  rounded <- seven_groups(
    parity = c(122, 1035, 2439, 3868, 5063, 5910, 6353) / 1000
  )
  expect_within(5000 * by_polynomial(rounded, graduate = FALSE)$rate[4],
                1340.95, 0.005)
  expect_within(by_polynomial(brazil)$rate,
                by_polynomial(brazil, k = 79.47)$rate, 1e-5)
})

test_that("a negative or absurd last rate never comes without a warning", {
  expect_warning(raw <- by_polynomial(brazil, graduate = FALSE),
                 class = "fecundr_warning_implausible_rate")
  expect_within(5000 * raw$rate[7], 1272, 0.5)
  expect_warning(low <- by_polynomial(brazil, k = 55),
                 class = "fecundr_warning_negative_rate")
  expect_within(5000 * low$rate[7], -266, 0.5)
  expect_no_warning(smooth <- parity_to_rates(brazil))
  expect_within(5000 * smooth$rate[7], 220, 60)
  expect_within(smooth$parity_fitted, brazil$parity, 0.1)
})

test_that("smooth rates are sound for any parities, at any scale", {
  set.seed(3)
  wild <- data.frame(id = rep(1:100, each = 7), age = seq(15, 45, 5),
                     parity = 6 * stats::runif(700) * (stats::runif(700) > 0.1))
  rates <- suppressWarnings(parity_to_rates(wild, "id"))
  expect_true(all(rates$status == "ok" & rates$rate >= 0))
  expect_within(parity_to_rates(seven_groups(parity = brazil$parity / 9))$rate,
                parity_to_rates(brazil)$rate / 9, 1e-9)
  expect_identical(parity_to_rates(seven_groups(parity = 0))$rate, rep(0, 7))
})

test_that("the smooth method takes other ages", {
  wide <- data.frame(age = seq(10, 60, 5),
                     rate = c(0.003, panama$rate, 0, 0, 0))
  back <- parity_to_rates(rates_to_parity(wide))
  expect_within(back$rate, wide$rate, 0.012)
  single <- split_ages(panama)
  back <- parity_to_rates(rates_to_parity(single))
  expect_within(back$rate, single$rate, 0.01)
  parities <- rates_to_parity(panama, method = "smooth")
  expect_within(parity_to_rates(parities[-1, ])$rate, panama$rate[-1], 0.03)
  parities$parity[6:7] <- NA
  young <- parity_to_rates(parities)$rate
  expect_within(young[1:5], panama$rate[1:5], 0.02)
  expect_identical(young[6:7], c(NA_real_, NA_real_))
})

test_that("problems are explained", {
  steep <- seven_groups(rate = c(0.02, 0.16, 0.09, 0.10, 0.04, 0.01, 0.001))
  falling <- seven_groups(parity = c(0.1, 1, 2.4, 3.8, 5, 5.5, 5.1))
  expect_snapshot({
    result <- rates_to_parity(steep)
    result <- parity_to_rates(falling)
    result <- parity_to_rates(brazil, method = "polynomial", graduate = FALSE)
  })
  negative <- allowing_negatives(split_ages(steep, method = "beers"))
  expect_snapshot(error = TRUE, {
    rates_to_parity(panama[-1, ])
    rates_to_parity(negative)
    rates_to_parity(panama[-7, ], method = "polynomial")
    parity_to_rates(brazil[1:2, ])
    parity_to_rates(seven_groups(parity = c(0.1, NA, 2:6)))
    parity_to_rates(brazil, k = 70)
    parity_to_rates(brazil, method = "polynomial", k = 70, graduate = FALSE)
  })
})

test_that("one wild first parity does not drag the total down", {
  parities <- rates_to_parity(mexico_year(1974), method = "smooth")
  parities$parity[1] <- parities$parity[1] / 4
  expect_within(5 * sum(parity_to_rates(parities)$rate), 5.9995, 0.1)
})

test_that("a parity above total fertility is flagged", {
  expect_warning(rates_to_parity(mexico_year(1974)),
                 class = "fecundr_warning_excess_parity")
})
