mortality_calls <- function() {
  law <- gompertz_survival(1e-4, 1.09, width = 10)
  list(
    gompertz_survival = list(b = 1e-4, c = 1.09),
    as_life_table = list(data = law[c("age", "mx")]),
    brass_life_table = list(q5 = 0.05, q45 = 0.2,
                            standard = law[c("age", "lx")])
  )
}
