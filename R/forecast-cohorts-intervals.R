# The intervals of completed cohorts, from the errors of past ones.

# Added to remainders, so that their ratios stay finite at the oldest ages.
completion_offset <- 0.005

completion_log_ratio <- function(actual, forecast) {
  log((actual + completion_offset) / (forecast + completion_offset))
}

# Errors differ between yearly and five-year tables, and within the second are
# larger at low fertility.
completion_kind <- function(rows) {
  high <- rows$observed + rows$remaining >= 3
  ifelse(rows$step < 3, "yearly", ifelse(high, "grouped_high", "grouped_low"))
}

# The `p` quantile of completion_log_ratio() for each row, interpolated in age
# and in normal scores from the errors that bench/cohort-completion.R found.
completion_quantile <- function(rows, method, p, errors) {
  quantile <- rep(NA_real_, nrow(rows))
  probabilities <- as.numeric(sub("^p", "", names(errors)[-(1:3)]))
  kinds <- completion_kind(rows)
  for (kind in unique(kinds[!is.na(kinds)])) {
    known <- errors[errors$method == method & errors$kind == kind, ]
    at_ages <- apply(known[-(1:3)], 1L, function(quantiles) {
      stats::approx(stats::qnorm(probabilities), quantiles, stats::qnorm(p),
                    rule = 2L)$y
    })
    alike <- which(kinds == kind)
    quantile[alike] <- stats::approx(known$cut_age, at_ages,
                                     rows$cut_age[alike], rule = 2L)$y
  }
  quantile
}

completion_intervals <- function(rows, method, level,
                                 errors = read_bundled("cohort_errors")) {
  tail <- (1 - level) / 2
  z <- stats::qnorm(tail, lower.tail = FALSE)
  open <- rows$cut_age < rows$end_age
  reach <- function(p, side) {
    change <- (rows$remaining + completion_offset) *
      expm1(completion_quantile(rows, method, p, errors))
    sqrt((open * pmax(side * change, 0))^2 + z^2 * rows$remaining_variance)
  }
  noise <- z^2 * rows$observed_variance
  rows$estimate <- rows$observed + rows$remaining
  below <- pmin(reach(tail, -1), rows$remaining)
  least <- rows$remaining - sqrt(below^2 + noise)
  rows$lower <- pmax(rows$observed + least, 0)
  rows$upper <- rows$estimate + sqrt(reach(1 - tail, 1)^2 + noise)
  rows
}
