fit_calls <- function() {
  fit <- fit_gompertz(example_data("mexico_1973_1975"))
  list(
    predict.fecundr_fit = list(object = fit)
  )
}
