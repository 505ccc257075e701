# The figures of docs/parities.md.
#
#   Rscript bench/parity-accuracy.R <data folder>

library(fecundr)
# lintr cannot see the functions that are sourced.
# nolint start: object_usage_linter.
source("bench/graduation-data.R")
data <- read_graduation_data()
options(width = 120)

methods <- list(
  smooth = list(),
  polynomial = list(method = "polynomial"),
  polynomial_70 = list(method = "polynomial", k = 70),
  ungraduated = list(method = "polynomial", graduate = FALSE)
)

to_rates <- function(parities, method) {
  do.call(through_package,
          c(list(parities, parity_to_rates, "parity", "rate"), method))
}

compare_methods <- function(single, noise) {
  set.seed(2)
  parities <- with_noise(true_parities(single), noise)
  t(vapply(methods, function(method) {
    rates <- to_rates(parities, method)
    error <- rates - in_groups(single)
    c(
      error = mean(rmse(error)), last = sqrt(mean(error[7, ]^2)),
      negative = 100 * mean(colSums(rates < 0) > 0)
    )
  }, numeric(3)))
}

sets <- list(
  cohorts = data$cohort, periods = data$period,
  un = through_package(data$un, split_ages, "rate", "rate")
)
for (name in names(sets)) {
  cat("\nParities to rates,", ncol(sets[[name]]), name, "at 0, 1, 3% noise\n")
  figures <- lapply(c(0, 0.01, 0.03), compare_methods, single = sets[[name]])
  print(round(do.call(cbind, figures), 2))
}

cat("\nBrazil 1940, per 1,000 women over five years\n")
brazil <- matrix(1000 * example_data("brazil_1940")$parity)
print(round(5 * t(vapply(methods, to_rates, numeric(7), parities = brazil))))

cat("\nRates to parities, cohorts\n")
for (method in c("polynomial", "smooth")) {
  parities <- through_package(in_groups(data$cohort), rates_to_parity, "rate",
                              "parity", method = method)
  cat(sprintf("%s: error %.2f, negative %.0f%%\n", method,
              mean(rmse(parities - true_parities(data$cohort))),
              100 * mean(colSums(parities < 0) > 0)))
}
# nolint end
