# One valid call of every export, as a list of arguments.
valid_calls <- function() {
  c(schedule_calls(), reproduction_calls(), survey_calls(), course_calls())
}

schedule_calls <- function() {
  mexico <- example_data("mexico_1973_1975")
  peru <- example_data("peru_1966")
  panama <- example_data("panama_1950")
  fit <- fit_gompertz(mexico)
  life_table <- tempfile(fileext = ".csv")
  utils::write.csv(gompertz_survival(4e-4, 1.07, 5), life_table)
  list(
    as_schedule = list(data = mexico),
    read_schedule = list(file = fecundr_example("mexico_1973_1975.csv")),
    read_life_table = list(file = life_table),
    example_data = list(name = "peru_1966"),
    fecundr_example = list(file = "peru_1966.csv"),
    group_ages = list(data = peru),
    fertility_summary = list(data = mexico),
    fertility_report = list(data_or_file = mexico, overwrite = TRUE,
                            output = tempfile(fileext = ".html")),
    fit_gompertz = list(data = peru),
    gompertz_iterations = list(fit = fit),
    gompertz_survival = list(b = 1e-4, c = 1.09),
    truncation_test = list(data = peru, last_ages = c(29, 35)),
    fit_relational = list(data = mexico, standard = panama),
    relational_schedule = list(alpha = 0.1, beta = 1, tfr = 4),
    project_relational = list(data = mexico, years = 1980),
    predict.fecundr_fit = list(object = fit),
    fit_polynomial = list(data = panama),
    polynomial_table = list(fit = fit_polynomial(panama)),
    polynomial_multipliers = list(table = "integral", k = 50),
    rates_to_parity = list(data = panama),
    parity_to_rates = list(data = example_data("brazil_1940")),
    split_ages = list(data = mexico)
  )
}

reproduction_calls <- function() {
  sweden <- list(data = example_data("sweden_1993"))
  life <- gompertz_survival(4e-4, 1.07, 5)
  mothers <- example_data("australia_1944_mothers")
  couples <- list(mothers = mothers,
                  fathers = example_data("australia_1944_fathers"))
  married <- list(data = example_data("queensland_married"),
                  life_table = mothers)
  by_duration <- example_data("queensland_1944")
  marriages <- list(data = by_duration[by_duration$age < 45, ],
                    marriages = do.call(cohort_marriages, married))
  list(
    vital_rates = list(data = data.frame(
      age = c(0, 15, 50), width = c(15, 35, 40), population = c(40, 50, 10),
      women = c(20, 25, 5), births = c(0, 2, 0), deaths = 1
    )),
    replacement_index = sweden,
    reproduction_rates = list(data = example_data("panama_1950"),
                              life_table = life),
    stable_population = sweden, stable_rates = sweden, daughter_ages = sweden,
    living_mothers = sweden, leslie_matrix = sweden,
    leslie_projection = sweden, population_momentum = sweden,
    cohort_marriages = married, shock_coefficients = married,
    marriage_reproduction = marriages, marriage_births = marriages,
    marriage_shock = list(horizon = 5),
    shock_worksheet = list(shock = marriage_shock(horizon = 2)),
    joint_reproduction = couples, birth_roots = couples,
    birth_trajectory = c(couples, horizon = 10),
    joint_population = c(couples, list(female_life_table = life,
                                       male_life_table = life))
  )
}

survey_calls <- function() {
  model <- barrett_model()
  families <- simulate(model, 300, seed = 1)
  history <- dhs_history(example_data("simulated_survey"))
  rates <- list(data = example_data("simulated_rates"))
  ratios <- list(data = data.frame(age = c(20, 30, 40), ratio = c(.9, .8, .5)))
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
    survey_tfr = list(history = history), lexis_plot = list(data = history),
    complete_cohorts = rates, backtest_cohorts = c(rates, method = "freeze"),
    parity_progression = list(data = data.frame(parity = 0:2, women = 3:1)),
    progression_by_age = list(data = families),
    henry_mothers = ratios, henry_newlyweds = ratios,
    perrin_sheps = list(fecundability = 0.1),
    barrett_model = list(), fermod_model = list(),
    simulate.fecundr_barrett = list(object = model, nsim = 20, seed = 1),
    bind_simulations = list(parts = list(families)),
    expected_families = list(model = fermod_model(span_months = 60)),
    family_size = list(simulation = families),
    family_rates = list(x = families),
    birth_intervals = list(simulation = families),
    truncation_effect = list(simulation = families),
    sterility_estimates = list(x = families),
    as_birth_history = list(simulation = families, seed = 1),
    wolfers_interval = list(data = example_data("wolfers_intervals"),
                            infecund = 16)
  )
}

course_calls <- function() {
  census <- list(data = example_data("malawi_2008"))
  list(
    pf_ratio = census, fit_zaba = census,
    zaba_choices = list(fit = do.call(fit_zaba, census)),
    el_badry = list(data = example_data("parity_table")),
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
    )),
    adjust_tempo = list(data = example_data("tempo_by_order")),
    proximate_determinants = list(data = data.frame(
      tfr = 4, marital_tfr = 6.5, prevalence = 0.3, effectiveness = 0.85,
      abortions = 0.5, infecundity = 9
    ))
  )
}
