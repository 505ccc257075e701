# Rscript bench/reproduction-accuracy.R <data folder>
# Every UN country-period in one call from its death rates, with Lotka's growth
# rate against the eigenvalue of the Leslie matrix.
source("bench/tools.R")

keys <- c("code", "year")
rates <- merge(read_data("wpp2019_fertility.csv"),
               read_data("wpp2019_sex_ratio.csv"))
rates <- as_schedule(rates, rate = "asfr", by = keys)
life <- read_data("wpp2019_female_mortality.csv")
by_method <- function(method) {
  reproduction_rates(rates, life, sex_ratio = "srb", method = method)
}

lotka <- by_method("exact")
cat(sum(lotka$status == "ok"), "of", nrow(lotka), "solved; net rates from",
    paste(signif(range(lotka$nrr), 3), collapse = " to "), "\n")

leslie <- vapply(leslie_matrix(rates, life, sex_ratio = "srb"), function(x) {
  log(max(Re(eigen(x, only.values = TRUE)$values))) / 5
}, 0)
# Moving births from the midpoints to both ends of five-year groups multiplies
# Lotka's sum by cosh(2.5 r).
expected <- log(cosh(2.5 * lotka$intrinsic_rate)) / lotka$stable_mean_age
largest <- function(label, gap) {
  cat(sprintf("Largest gap, %s: %.2g a year\n", label, max(abs(gap))))
}
largest("eigenvalue and Lotka", leslie - lotka$intrinsic_rate)
largest("the same, less the discretisation",
        leslie - lotka$intrinsic_rate - expected)
largest("eigenvalue and method \"leslie\"",
        leslie - by_method("leslie")$intrinsic_rate)
for (method in c("quadratic", "wicksell")) {
  largest(paste(method, "and Lotka"),
          by_method(method)$intrinsic_rate - lotka$intrinsic_rate)
}
