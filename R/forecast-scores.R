# What the backtests of cohorts and of periods share.

backtest_methods <- function(method, choices) {
  method <- method %||% choices
  if (!is.character(method) || length(method) == 0L) {
    check_choice(method, choices)
  }
  unique(vapply(method, check_choice, "", choices, arg = "method",
                USE.NAMES = FALSE))
}

# The means of `x` in each of the cells 1 to `size`; NA in an empty one.
cell_means <- function(x, cell, size) {
  cases <- tabulate(cell, size)
  replace(cell_sums(x, cell, size) / cases, cases == 0L, NA)
}

method_factor <- function(method, choices, say) {
  spanish <- c(
    trend = "tendencia", linear = "lineal", freeze = "tasas fijas",
    relational = "relacional", gompertz = "Gompertz", pooled = "conjunto",
    damped = "amortiguado"
  )
  factor(method, choices, say(choices, spanish[choices]))
}
