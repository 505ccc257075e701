read_calls <- function() {
  life_table <- tempfile(fileext = ".csv")
  utils::write.csv(gompertz_survival(4e-4, 1.07, 5), life_table)
  list(
    read_schedule = list(file = fecundr_example("mexico_1973_1975.csv")),
    read_life_table = list(file = life_table)
  )
}
