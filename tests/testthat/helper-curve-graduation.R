seven_groups <- function(...) data.frame(age = seq(15, 45, 5), ...)

# Plausible schedules with 5% noise, told apart by `id`.
random_groups <- function(n, age = seq(15, 45, 5)) {
  rates <- replicate(n, {
    shape <- stats::runif(1, 4, 9)
    scale <- stats::runif(1, 12, 17) / shape
    limits <- c(age, max(age) + 5) - 13
    share <- diff(stats::pgamma(limits, shape, scale = scale))
    stats::runif(1, 1, 7) * share / 5 * exp(stats::rnorm(length(age), 0, 0.05))
  })
  data.frame(id = c(col(rates)), age = age, rate = c(rates))
}

# For tests of the numbers, where the warning is tested elsewhere.
allowing_negatives <- function(code) {
  suppressWarnings(code, classes = c(
    "fecundr_warning_negative_rate", "fecundr_warning_negative_parity",
    "fecundr_warning_excess_parity"
  ))
}
