wavy <- function(age, year) hump(age) * (1 + 0.1 * sin(year / 4 + age / 9))
rates <- rate_surface(wavy, 1971:2000)

test_that("a backtest sees nothing after the origin", {
  forecasts <- attr(backtest_forecasts(rates, horizon = 10), "forecasts")
  expect_equal(range(forecasts$origin), c(1975, 1999))
  for (name in forecast_methods) {
    tested <- subset(forecasts, method == name & origin == 1985)
    known <- forecast_tfr(subset(rates, year <= 1985), method = name)
    columns <- c("tfr", "lower", "upper")
    expect_equal(unlist(tested[columns]), unlist(known[columns]))
    expect_equal(tested$actual, colSums(outer(15:49, 1986:1995, wavy)))
  }
})

test_that("the scores are those worked out directly", {
  origins <- c(1980, 1990)
  errors <- outer(15:49, origins, wavy) - outer(15:49, origins + 5, wavy)
  result <- backtest_forecasts(rates, horizon = 5, method = "freeze",
                               level = 0.5, origins = origins)[5, ]
  error <- colSums(errors)
  expect_equal(c(result$horizon, result$forecasts), c(5, 2))
  expect_equal(c(result$bias, result$mae, result$rmse),
               c(mean(error), mean(abs(error)), sqrt(mean(error^2))))
  expect_equal(result$rate_rmse, mean(sqrt(colMeans(errors^2))))
  held <- vapply(origins, function(origin) {
    known <- forecast_rates(subset(rates, year <= origin), horizon = 5,
                            method = "freeze", level = 0.5)
    with(subset(known, year == origin + 5),
         mean(lower <= wavy(age, year) & wavy(age, year) <= upper))
  }, 0)
  expect_equal(result$rate_coverage, mean(held))
})

test_that("populations are scored apart or together", {
  data <- rbind(cbind(rates, place = "a"),
                cbind(rate_surface(hump, 1971:2000), place = "b"),
                cbind(rate_surface(hump, 1998:2000), place = "c"))
  run <- function(...) backtest_forecasts(data, "place", 1, "linear", ...)
  expect_warning(apart <- run(), "place = c")
  expect_equal(apart$status, c("ok", "ok", "too_few_periods"))
  expect_equal(apart$mae[2:3], c(0, NA))
  expect_equal(apart$coverage[2], 1)
  expect_warning(pooled <- run(pool = TRUE))
  expect_equal(pooled$forecasts, 50)
  expect_equal(pooled$mae, apart$mae[1] / 2)
  expect_equal(run(origins = 1999)$forecasts, c(1, 1, 1))
})

test_that("five-year periods, totals and birth orders are tested too", {
  fives <- backtest_forecasts(subset(rates, year %% 5 == 0), method = "pooled")
  expect_equal(fives$horizon, c(5, 10, 15))
  expect_equal(fives$forecasts, 4:2)
  totals <- backtest_forecasts(fertility_summary(rates, "year"))
  expect_equal(subset(totals, method == "freeze")$mae,
               backtest_forecasts(rates, method = "freeze")$mae)
  expect_true(all(is.na(totals$rate_rmse)))
  orders <- backtest_forecasts(cbind(rates, order = 1), "order", 1)
  expect_equal(orders$method, c("damped", "linear", "freeze"))
  expect_error(backtest_forecasts(subset(rates, age < 45)),
               class = "fecundr_error_partial_ages")
})

test_that("a backtest of forecasts is plotted", {
  result <- backtest_forecasts(rates)
  lines <- expect_draws(ggplot2::autoplot(result, "rates", language = "es"))
  expect_equal(sort(lines[[1]]$y), sort(1000 * result$rate_rmse))
  withr::local_pdf(NULL)
  expect_s3_class(plot(result), "ggplot")
})
