# One valid call of every export, as a list of arguments. Each topic lists its
# own, in helper-<topic>-calls.R.
valid_calls <- function() {
  c(
    schedule_calls(), mortality_calls(), fit_calls(), curve_calls(),
    reproduction_calls(), survey_calls(), read_calls(), census_calls(),
    forecast_calls(), parity_calls(), family_calls(), report_calls()
  )
}
