counted_groups <- function() {
  data.frame(age = seq(15, 45, 5), exposure = 2000,
             births = c(230, 520, 560, 450, 310, 140, 26))
}

# The same rates with weighted counts, and errors that are partly shared.
weighted_groups <- function(weight = 1) {
  data <- counted_groups()
  data$rate <- data$births / data$exposure
  data$se_shared <- 0.03 * data$rate
  data$se <- sqrt(1.5 * data$rate / data$exposure + data$se_shared^2)
  data[c("births", "exposure")] <- weight * data[c("births", "exposure")]
  data
}

# Every way of fitting rates that gives its terms errors.
rate_fitters <- list(
  gompertz = fit_gompertz, relational = fit_relational,
  polynomial = function(...) fit_polynomial(..., k = 50),
  hadwiger = function(...) fit_curve(..., model = "hadwiger"),
  poisson = function(...) fit_curve(..., model = "gamma", method = "poisson"),
  marital = fit_marital,
  marital_poisson = function(...) fit_marital(..., method = "poisson")
)
