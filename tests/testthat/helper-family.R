# Barrett's model with no sterility and no effect of age.
ageless_model <- function(...) {
  do.call(barrett_model, utils::modifyList(list(
    foetal_loss_slope = 0, stillbirth_slope = 0, primary_sterility = 0,
    sterility_rate = 0, menopause = Inf
  ), list(...)))
}

# No chance at all: a birth in months 9, 21, 33, ... of marriage.
clockwork_model <- function(...) {
  do.call(ageless_model, utils::modifyList(list(
    fecundability = 1, foetal_loss = 0, stillbirth = 0, months_per_year = 12,
    gestation_live_birth = 9, rest_live_birth = 3
  ), list(...)))
}

# A sample's mean is within four standard errors of the truth.
expect_sample_mean <- function(x, truth) {
  testthat::expect_lte(abs(mean(x) - truth),
                       4 * stats::sd(x) / sqrt(length(x)))
}

# Pearson's test of counts against probabilities, with rare cells pooled.
expect_frequencies <- function(counts, probabilities) {
  expected <- sum(counts) * probabilities
  common <- which(expected >= 10)
  observed <- c(counts[common], sum(counts) - sum(counts[common]))
  expected <- c(expected[common], max(sum(counts) - sum(expected[common]), 1))
  testthat::expect_lt(sum((observed - expected)^2 / expected),
                      stats::qchisq(0.9999, length(common)))
}

expect_refused <- function(code, pattern = NULL) {
  testthat::expect_error(code, pattern, class = "fecundr_error")
}
