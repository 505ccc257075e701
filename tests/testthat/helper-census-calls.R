census_calls <- function() {
  census <- list(data = example_data("malawi_2008"))
  people <- data.frame(age = 0:64, women = 900 - 0:64, men = 950 - 0:64)
  life <- data.frame(age = c(0, 1, seq(5, 70, 5)), mx = 0.01)
  roster <- expand.grid(line = 1:3, household = 1:200)
  roster$sex <- "F"
  home <- 1:200
  roster$age <- c(rbind(30 + home %% 35, 15 + home %% 15, home %% 15))
  roster$mother_line <- c(rbind(NA, NA, 1 * (home %% 35 - home %% 15 <= 20)))
  list(
    pf_ratio = census,
    fit_zaba = census,
    zaba_choices = list(fit = do.call(fit_zaba, census)),
    el_badry = list(data = example_data("parity_table")),
    implied_tfr = list(data = people),
    reverse_survival = list(data = people, date = 2000, life_table = life,
                            pattern = census$data[c("age", "rate")]),
    link_mothers = list(roster = roster),
    tabulate_children = list(roster = roster),
    own_children = list(data = roster, date = 2000, life_table = life,
                        span = 5),
    synthetic_cohort = list(first = census$data, second = census$data,
                            interval = 10),
    project_progression = list(data = example_data("mexico_2014_orders")),
    cohort_period_rates = list(
      history = dhs_history(example_data("simulated_survey")[1:500, ])
    ),
    compare_estimates = list(reported = census$data, date = 2008.4)
  )
}
