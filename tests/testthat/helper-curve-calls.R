curve_calls <- function() {
  mexico <- example_data("mexico_1973_1975")
  peru <- example_data("peru_1966")
  panama <- example_data("panama_1950")
  census <- list(data = example_data("malawi_2008"))
  fit <- fit_gompertz(mexico)
  list(
    fit_gompertz = list(data = peru),
    gompertz_iterations = list(fit = fit),
    truncation_test = list(data = peru, last_ages = c(29, 35)),
    fit_relational = list(data = mexico, standard = panama),
    relational_schedule = list(alpha = 0.1, beta = 1, tfr = 4),
    project_relational = list(data = mexico, years = 1980),
    fit_polynomial = list(data = panama),
    polynomial_table = list(fit = fit_polynomial(panama)),
    polynomial_multipliers = list(table = "integral", k = 50),
    rates_to_parity = list(data = panama),
    parity_to_rates = list(data = example_data("brazil_1940")),
    split_ages = list(data = mexico),
    fit_curve = c(census, model = "hadwiger"),
    compare_curves = c(census, models = list(c("hadwiger", "gamma"))),
    fit_marital = list(data = example_data("brostrom_1985")),
    coale_mcneil = list(mean = 21, sd = 5),
    fit_coale_mcneil = list(data = data.frame(
      age = 40, marriage_age = c(16, 18, 20, 23, 27, NA),
      women = c(10, 25, 25, 15, 5, 10)
    )),
    coale_indices = list(data = data.frame(
      age = seq(15, 45, 5), women = 100, married = 60, births = 12,
      marital_births = 10
    ))
  )
}
