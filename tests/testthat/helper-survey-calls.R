survey_calls <- function() {
  history <- dhs_history(example_data("simulated_survey"))
  list(
    birth_history = list(
      women = data.frame(id = 1:2, born = c(1150, 1010), interview = 1400),
      births = data.frame(id = 2, date = c(1290, 1333))
    ),
    dhs_history = list(data = data.frame(
      v005 = 1e6, v008 = 1400, v011 = c(1150, 1010, 900), v021 = 1:3, v022 = 1,
      b3_01 = c(NA, 1390, 1275)
    )),
    period_rates = list(history = history),
    cohort_rates = list(history = history, width = 5),
    survey_tfr = list(history = history),
    exposure_table = list(history = history),
    mean_parities = list(history = history),
    interval_life_table = list(history = history),
    interval_summary = list(history = history),
    lexis_plot = list(data = history)
  )
}
