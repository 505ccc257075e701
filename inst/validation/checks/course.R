figures <- example_data("course_published")
printed <- function(example, quantity) {
  figures$published[figures$example == example & figures$quantity %in% quantity]
}

bangladesh <- example_data("bangladesh_1974")
adjusted <- pf_ratio(bangladesh)
manual_x <- function(quantity) printed("bangladesh_1974", quantity)

marital <- example_data("brostrom_1985")
poisson <- fit_marital(marital, method = "poisson")
logs <- fit_marital(marital)
log_terms <- function(fit) c(glance(fit)$log_level, coef(fit)[["m"]])
brostrom <- function(...) printed("brostrom_1985", c(...))

# The published tempo figure comes from mean ages rounded to two decimals.
orders <- adjust_tempo(example_data("tempo_by_order"), by_order = TRUE)
rounded <- split(round(orders$mean_age, 2), orders$year)
tempo <- sum(orders$tfr[orders$year == 2] /
               (1 - (rounded[[3]] - rounded[[1]]) / 2))

colombia <- example_data("colombia_2010")
lagged <- function(earlier, later) 0.45 * earlier + 0.55 * later
colombia$exposed <- lagged(colombia$exposed_2005, colombia$exposed_2010)
colombia$effective_use <- lagged(colombia$effective_use_2005,
                                 colombia$effective_use_2010)
colombia$infecundity <- lagged(8.9, 9.8)
colombia$current_infecundity <- 9.8
colombia$abortions <- 30 * 0.032
determinants <- proximate_determinants(colombia, method = "age_specific")
indices <- c("c_m", "c_c", "c_a", "c_i")

# Only `infecundity` enters the one published index; the rest are placeholders.
korea <- proximate_determinants(by = "year", data.frame(
  year = c(1960, 1970), infecundity = c(17.4, 11.9), tfr = 1, marital_tfr = 1,
  prevalence = 0, effectiveness = 0, abortions = 0
))

rbind(
  compare("Bangladesh 1974: mean parities", manual_x("mean_parity"),
          adjusted$parity, 0.0005),
  compare("Bangladesh 1974: reported rates", manual_x("asfr"),
          adjusted$reported_rate, 0.0001),
  compare("Bangladesh 1974: F", manual_x("parity_equivalent"),
          adjusted$parity_equivalent, 0.001),
  compare("Bangladesh 1974: P/F at 15-19", manual_x("pf_ratio")[1],
          adjusted$pf_ratio[1], 0.003),
  compare("Bangladesh 1974: P/F at 20-49", manual_x("pf_ratio")[-1],
          adjusted$pf_ratio[-1], 0.001),
  compare("Bangladesh 1974: K", manual_x("k"), adjusted$k[1], 0.002),
  compare("Bangladesh 1974: reported total", manual_x("tfr"),
          fertility_summary(bangladesh)$tfr, 0.005),
  compare("Bangladesh 1974: adjusted total", manual_x("tfr_adjusted"),
          fertility_summary(adjusted)$tfr, 0.005),
  compare("Brostrom: Poisson log M and m",
          brostrom("poisson_log_level", "poisson_control"),
          log_terms(poisson), 1e-6),
  compare("Brostrom: their standard errors",
          brostrom("poisson_se_log_level", "poisson_se_control"),
          tidy(poisson)$std.error / c(coef(poisson)[["M"]], 1), 1e-6),
  compare("Brostrom: deviance", brostrom("poisson_deviance"),
          glance(poisson)$deviance, 1e-6),
  compare("Brostrom: least-squares log M and m",
          brostrom("ols_log_level", "ols_control"), log_terms(logs), 1e-6),
  compare("Hutterite total", printed("hutterite", "total_fertility"),
          fertility_summary(example_data("standard_hutterite"))$tfr, 0.005),
  compare("Tempo-adjusted total, from rounded mean ages",
          figures$published[figures$example == "tempo_by_order"], tempo, 1e-6),
  compare("Colombia 2010: Cm, Cc, Ca and Ci", printed("colombia_2010", indices),
          unlist(determinants[indices]), 0.001),
  compare("Colombia 2010: observed and predicted totals",
          printed("colombia_2010", c("tfr", "predicted_tfr")),
          c(determinants$tfr, determinants$tfr_predicted), 0.005),
  compare("Korea 1960 and 1970: Ci",
          printed("korea", c("c_i_1960", "c_i_1970")), korea$c_i, 0.005)
)
