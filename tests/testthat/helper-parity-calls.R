parity_calls <- function() {
  families <- simulate(barrett_model(), 300, seed = 1)
  czechia <- example_data("czechia_by_parity")
  one_year <- czechia[czechia$year == 2000, -1L]
  tempo <- example_data("tempo_by_order")
  list(
    fertility_table = list(data = one_year),
    parity_summary = list(
      table = fertility_table(one_year)[c("order", "age", "bx")]
    ),
    ryder_translation = list(data = tempo),
    parity_progression = list(data = data.frame(parity = 0:2, women = 3:1)),
    progression_by_age = list(data = families),
    adjust_tempo = list(data = tempo)
  )
}
