# The default split of 10,000 schedules, on one thread, beside two peers.
#
#   Rscript bench/split.R

source("bench/tools.R")

set.seed(1)
n <- 10000
ages <- seq(15, 45, 5)
rates <- replicate(n, {
  shape <- stats::runif(1, 4, 9)
  share <- diff(stats::pgamma(seq(2, 37, 5), shape,
                              scale = stats::runif(1, 12, 18) / shape))
  stats::runif(1, 1.2, 7) * share / 5 * exp(stats::rnorm(7, sd = 0.05))
})
schedules <- data.frame(id = c(col(rates)), age = ages, rate = c(rates))

ours <- seconds(function() split_ages(schedules, by = "id"))

hyman <- seconds(function() {
  apply(rates, 2, function(rate) {
    cumulative <- stats::splinefun(c(ages, 50), c(0, cumsum(5 * rate)),
                                   method = "hyman")
    diff(cumulative(15:50))
  })
})
report_ratio("Split 10,000 schedules", ours, hyman, "splinefun(hyman) loop")

if (requireNamespace("ungroup", quietly = TRUE)) {
  tried <- 20
  pclm <- seconds(runs = 2, function() {
    for (i in seq_len(tried)) {
      suppressMessages(ungroup::pclm(ages, 5e5 * rates[, i], nlast = 5))
    }
  })
  report_ratio("Split, per schedule", ours / n, pclm / tried, "ungroup::pclm")
} else {
  cat("Install ungroup to compare with its pclm().\n")
}
