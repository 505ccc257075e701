# The paper counts children per 1,000 women over a whole five-year group. Each
# stage starts from the figures that the paper prints for the stage before.
printed <- function(name) example_data(paste0("polynomial_", name))
as_rates <- function(f) data.frame(age = seq(15, 45, 5), rate = f / 5000)
as_parities <- function(r) data.frame(age = seq(15, 45, 5), parity = r / 1000)
parities_of <- function(rates) 1000 * rates_to_parity(rates)$parity

coefficients <- function(label, case, fit, tolerance) {
  row <- printed("coefficients")
  row <- row[row$case == case, ]
  terms <- paste0("b", 0:3)
  compare(paste(label, "b0 to b3"), unlist(row[terms]),
          coef(fit)[terms] * 1000 * row$coefficient_scale, tolerance)
}

multipliers <- function(label, table, ours, tolerance) {
  cells <- grep("^(b[0-3]|(rate|parity|pivot)_[0-9]+)$", names(table))
  compare(label, as.matrix(table[cells]), ours, tolerance)
}

integral <- function(label, k, tolerance) {
  table <- printed("integral_multipliers")
  multipliers(label, table[table$k == k, ],
              polynomial_multipliers("integral", k), tolerance)
}

panama <- printed("panama_1950")
taiwan <- printed("taiwan_1951")
panama_parity <- printed("panama_1950_parity")
brazil_parity <- printed("brazil_1940_parity")
brazil_rates <- printed("brazil_1940_rates")
brazil_ages <- printed("brazil_1940_single_ages")

panama_50 <- fit_polynomial(example_data("panama_1950"), k = 50)
taiwan_60 <- fit_polynomial(example_data("taiwan_1951"), k = 60)
taiwan_55 <- fit_polynomial(example_data("taiwan_1951"), k = 55)
panama_63 <- fit_polynomial(as_parities(panama_parity$parity), k = 63,
                            measure = "parity")
brazil_70 <- fit_polynomial(example_data("brazil_1940"), k = 70,
                            measure = "parity")
brazil <- as_rates(brazil_rates$rate)
from_parities <- parity_to_rates(as_parities(brazil_parity$parity_fitted),
                                 method = "polynomial", graduate = FALSE)
first <- split_ages(brazil, method = "polynomial", k = 55)
second <- split_ages(brazil, method = "polynomial", k = 53, graduate = TRUE)
sound <- !brazil_ages$age %in% 40:45

rbind(
  coefficients("Panama rates:", "panama_rates", panama_50, 0.2),
  compare("Panama fitted rates", panama$rate_fitted,
          5000 * fitted(panama_50), 1),
  compare("Panama derived parities", panama$parity_tabla_3,
          parities_of(predict(panama_50, width = 5)), 1),
  coefficients("Taiwan rates:", "taiwan_rates", taiwan_60, 0.1),
  compare("Taiwan fitted rates, k = 60", taiwan$rate_fitted,
          5000 * fitted(taiwan_60), 1.5),
  compare("Taiwan fitted rates, k = 55", taiwan$rate_fitted_k55,
          5000 * fitted(taiwan_55), 0.5),
  compare("Taiwan derived parities, k = 60", taiwan$parity_tabla_6,
          parities_of(predict(taiwan_60, width = 5)), 3),
  compare("Taiwan derived parities, k = 55", taiwan$parity_k55,
          parities_of(predict(taiwan_55, width = 5)), 5),
  coefficients("Panama parities:", "panama_parity", panama_63, 0.02),
  compare("Panama fitted parities", panama_parity$parity_fitted,
          1000 * fitted(panama_63), 2),
  coefficients("Brazil parities:", "brazil_parity", brazil_70, 0.002),
  compare("Brazil fitted parities", brazil_parity$parity_fitted,
          1000 * fitted(brazil_70), 1),
  compare("Brazil rates from parities, but for 30-34", brazil_rates$rate[-4],
          5000 * from_parities$rate[-4], 1),
  coefficients("Brazil rates:", "brazil_rates", fit_polynomial(brazil, k = 53),
               0.01),
  compare("Brazil single ages, situation 1", brazil_ages$rate_situation_1,
          1000 * first$rate, 1.5),
  compare("Brazil cumulative, situation 1", brazil_ages$cumulative_situation_1,
          1000 * cumsum(first$rate), 1.5),
  compare("Brazil single ages, situation 2, but for 40-45",
          brazil_ages$rate_situation_2[sound], 1000 * second$rate[sound], 1.5),
  integral("Tabla 3", 50, 1e-4),
  integral("Tabla 4", 55, 1e-3),
  integral("Tabla 5", 60, 2e-4),
  multipliers("Tabla 6", printed("rates_to_parity"),
              polynomial_multipliers("rates_to_parity"), 1e-4),
  multipliers("Tabla 9", printed("parity_to_rates"),
              polynomial_multipliers("parity_to_rates"), 2e-4),
  multipliers("Tablas 10 and 11", printed("beers_multipliers"),
              rbind(polynomial_multipliers("beers_end"),
                    polynomial_multipliers("beers_middle")), 0)
)
