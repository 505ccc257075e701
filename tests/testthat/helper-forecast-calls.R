forecast_calls <- function() {
  rates <- list(data = example_data("simulated_rates"))
  recent <- list(data = rates$data[rates$data$year %in% 2005:2015, ])
  list(
    complete_cohorts = rates,
    backtest_cohorts = c(rates, method = "freeze"),
    forecast_rates = c(recent, list(
      horizon = 3, tfr = data.frame(year = c(2017, 2020), tfr = c(2.4, 2.2))
    )),
    forecast_tfr = recent,
    backtest_forecasts = c(recent, method = "damped")
  )
}
