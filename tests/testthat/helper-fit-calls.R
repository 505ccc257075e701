fit_calls <- function() {
  fit <- fit_gompertz(example_data("mexico_1973_1975"))
  counted <- fit_curve(counted_groups(), "hadwiger")
  list(
    predict.fecundr_fit = list(
      object = counted, newdata = data.frame(age = c(20, 30), width = 5),
      interval = "confidence"
    ),
    confint.fecundr_fit = list(object = counted),
    AIC.fecundr_fit = list(object = counted),
    autoplot.fecundr_fit = list(object = fit)
  )
}
