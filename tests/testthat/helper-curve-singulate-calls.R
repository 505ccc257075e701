# Women in Macao's census of 2011, from its Statistics and Census Service.
macao_single <- function() {
  data.frame(age = c(16, seq(20, 50, 5)), width = c(4, rep(5, 7)),
             single = c(99.0, 84.5, 53.5, 27.4, 16.8, 11.4, 8.9, 7.8) / 100)
}

singulate_calls <- function() {
  list(singulate_mean_age = list(data = macao_single()))
}
