# What bench/forecast.R learnt from past series, laid out for the core.

forecast_methods <- c("pooled", "damped", "linear", "freeze")
series_kinds <- c("single", "grouped", "total", "five_year", "five_year_total")
band_kinds <- c(series_kinds, "five_year_low", "five_year_total_low")
band_targets <- c("total", "rate", "pattern")
longest_forecast <- 15
longest_band <- 30

forecast_model <- function(method, level,
                           coefficients = read_bundled("forecast_coefficients"),
                           errors = read_bundled("forecast_errors")) {
  list(
    method = match(method, forecast_methods) - 1,
    coefficients = by_year_ahead(
      as.matrix(coefficients[-(1:2)]), match(coefficients$kind, series_kinds),
      coefficients$horizon, length(series_kinds), longest_forecast
    ),
    errors = past_errors(errors[errors$method == method, ], level),
    z = stats::qnorm((1 + level) / 2)
  )
}

# The size that a share `level` of past errors stayed within, interpolated in
# normal scores, times each age group's part in it.
past_errors <- function(errors, level) {
  sizes <- cbind(0, as.matrix(errors[startsWith(names(errors), "p")]))
  levels <- c(0, as.numeric(sub("p", "", colnames(sizes)[-1L], fixed = TRUE)))
  place <- stats::approx(stats::qnorm((1 + levels) / 2), seq_along(levels),
                         stats::qnorm((1 + level) / 2), rule = 2L)$y
  size <- drop(sizes %*% pmax(1 - abs(seq_along(levels) - place), 0))
  block <- (match(errors$kind, band_kinds) - 1L) * length(band_targets) +
    match(errors$target, band_targets)
  by_year_ahead(size * as.matrix(errors[startsWith(names(errors), "age")]),
                block, errors$horizon,
                length(band_kinds) * length(band_targets), longest_band)
}

# Rows of `values` for some horizons of some blocks, spread to every year of
# every block and laid end to end.
by_year_ahead <- function(values, block, horizon, blocks, years) {
  rows <- vctrs::vec_rep_each(seq_len(blocks), years)
  c(t(interpolate_rows(
    rbind(matrix(0, blocks, ncol(values)), values),
    c(seq_len(blocks), block), c(numeric(blocks), horizon),
    rows, rep(seq_len(years), blocks)
  )))
}

# Straight lines between the rows of `values`, each of which has a `group` and a
# year `x`. They are read `at` the years of `at_group`; NA outside its range.
interpolate_rows <- function(values, group, x, at_group, at) {
  place <- function(group, x) 1e4 * group + x
  sorted <- order(group, x)
  known <- place(group, x)[sorted]
  wanted <- place(at_group, at)
  row_of <- function(index) {
    row <- c(NA, sorted, NA)[index + 1L]
    replace(row, group[row] != at_group, NA)
  }
  before <- row_of(findInterval(wanted, known))
  after <- row_of(findInterval(wanted, known, left.open = TRUE) + 1L)
  share <- ifelse(before == after, 0, (at - x[before]) / (x[after] - x[before]))
  (1 - share) * values[before, , drop = FALSE] +
    share * values[after, , drop = FALSE]
}
