schedule_calls <- function() {
  mexico <- example_data("mexico_1973_1975")
  peru <- example_data("peru_1966")
  list(
    as_schedule = list(data = mexico),
    example_data = list(name = "peru_1966"),
    fecundr_example = list(file = "peru_1966.csv"),
    group_ages = list(data = peru),
    pool_schedules = list(data = transform(mexico, exposure = 1000)),
    fertility_summary = list(data = mexico)
  )
}
