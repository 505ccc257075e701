mexico <- example_data("mexico_1973_1975")
standard <- subset(mexico, year == 1975)
parameters <- example_data("mina_mexico_parameters")
cuadro_3 <- example_data("mina_mexico_double_log")
cuadros_5_6 <- example_data("mina_mexico_fit")
cuadros_7_8 <- example_data("mina_mexico_1973_single_ages")

fit <- fit_relational(mexico, standard)
tfr <- glance(fit)$tfr
double_log <- function(share) log(-log(share))

# Shares at exact ages 20 to 45, a column for each year.
shares <- function(rate) {
  apply(matrix(rate, 7), 2, function(f) cumsum(f)[1:6] / sum(f))
}
observed <- shares(mexico$rate)
model <- shares(fitted(fit))[, 1:2]
inner <- cuadros_5_6[cuadros_5_6$age_start > 15, ]

age_line <- -coef(fit_relational(subset(mexico, year == 1973), "age"))
single <- split_ages(subset(mexico, year == 1973), method = "gompertz")

# The paper rounds the total to 6.45 and V to four decimals.
rounded_v <- round(parameters$a0[1] + parameters$b0[1] * 10:50, 4)
rounded <- parameters$tfr[1] * exp(-exp(rounded_v))

rbind(
  compare("Cuadro 2: total fertility", parameters$tfr, tfr, 0.005),
  compare("Cuadro 3: shares", cuadro_3$cumulative_share, observed, 1e-4),
  compare("Cuadro 3: V", cuadro_3$v, double_log(observed), 1e-4),
  compare("Cuadro 4: mean V, young ages", parameters$v_mean_young,
          colMeans(double_log(observed[1:3, ])), 1e-4),
  compare("Cuadro 4: mean V, old ages", parameters$v_mean_old,
          colMeans(double_log(observed[4:6, ])), 1e-4),
  compare("Cuadro 4: a", parameters$a, -coef(fit)[, "alpha"], 1e-4),
  compare("Cuadro 4: b", parameters$b, coef(fit)[, "beta"], 1e-4),
  compare("Cuadros 5-6: fitted V", inner$v_fitted, double_log(model), 2e-4),
  compare("Cuadros 5-6: fitted shares", inner$cumulative_share_fitted, model,
          1e-4),
  compare("Cuadros 5-6: fitted rates", cuadros_5_6$rate_fitted,
          fitted(fit)[1:14], 2e-4),
  compare("Mean ages", parameters$mean_age, glance(fit)$mean_age, 0.005),
  compare("Age line: a0", parameters$a0[1], age_line[["alpha"]], 2e-4),
  compare("Age line: b0", parameters$b0[1], age_line[["beta"]], 1e-5),
  compare("Cuadro 7, by arithmetic on the printed a0, b0 and total",
          cuadros_7_8$cumulative, rounded, 5e-9),
  compare("Cuadro 8, by the same arithmetic", cuadros_7_8$rate[1:40],
          diff(rounded), 5e-9),
  compare("Cuadro 7: cumulative fertility", cuadros_7_8$cumulative[-1],
          single$cumulative, 0.004),
  compare("Cuadro 8: single-age rates", cuadros_7_8$rate[1:40], single$rate,
          3e-4)
)
