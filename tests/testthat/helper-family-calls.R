family_calls <- function() {
  model <- barrett_model()
  families <- simulate(model, 300, seed = 1)
  ratios <- list(data = data.frame(age = c(20, 30, 40), ratio = c(.9, .8, .5)))
  list(
    henry_mothers = ratios,
    henry_newlyweds = ratios,
    perrin_sheps = list(fecundability = 0.1),
    barrett_model = list(),
    fermod_model = list(),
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
