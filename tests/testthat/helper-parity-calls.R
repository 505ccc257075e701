parity_calls <- function() {
  families <- simulate(barrett_model(), 300, seed = 1)
  list(
    parity_progression = list(data = data.frame(parity = 0:2, women = 3:1)),
    progression_by_age = list(data = families),
    adjust_tempo = list(data = example_data("tempo_by_order"))
  )
}
