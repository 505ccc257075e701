mortality_calls <- function() {
  list(
    gompertz_survival = list(b = 1e-4, c = 1.09)
  )
}
