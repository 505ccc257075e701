forecast_calls <- function() {
  rates <- list(data = example_data("simulated_rates"))
  list(
    complete_cohorts = rates,
    backtest_cohorts = c(rates, method = "freeze")
  )
}
