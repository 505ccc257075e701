# The curves of fit_curve(), written again from R's own distributions.
married_by <- function(x, mean, sd) {
  stats::pgamma(exp(-1.896 * ((x - mean) / sd + 0.805)), 0.604,
                lower.tail = FALSE)
}

curve_formulas <- list(
  hadwiger = function(x, a, b, c) {
    a * b / c * (c / x)^1.5 * exp(-b^2 * (c / x + x / c - 2))
  },
  gamma = function(x, total, shape, scale, origin) {
    total * stats::dgamma(x - origin, shape, scale = scale)
  },
  beta = function(x, total, shape1, shape2, origin, end) {
    total * stats::dbeta((x - origin) / (end - origin), shape1, shape2) /
      (end - origin)
  },
  peristera_kostaki = function(x, c1, mu, sigma1, sigma2) {
    c1 * exp(-((x - mu) / ifelse(x <= mu, sigma1, sigma2))^2)
  },
  peristera_kostaki_2 = function(x, c1, mu1, sigma1, c2, mu2, sigma2) {
    c1 * exp(-((x - mu1) / sigma1)^2) + c2 * exp(-((x - mu2) / sigma2)^2)
  },
  coale_trussell = function(x, level, m, marriage_mean, marriage_sd) {
    standard <- example_data("standard_coale_trussell_1_year")[floor(x) - 11, ]
    married_by(floor(x) + 0.5, marriage_mean, marriage_sd) * level *
      standard$n * exp(m * standard$v)
  }
)

curve_truths <- list(
  hadwiger = c(a = 1.7, b = 3.2, c = 27),
  gamma = c(total = 3, shape = 4.5, scale = 3, origin = 13.6),
  beta = c(total = 5, shape1 = 2.6, shape2 = 3.8, origin = 13.8, end = 49.2),
  peristera_kostaki = c(c1 = 0.2, mu = 24.2, sigma1 = 5, sigma2 = 11),
  peristera_kostaki_2 = c(c1 = 0.07, mu1 = 21, sigma1 = 4.5, c2 = 0.11,
                          mu2 = 31, sigma2 = 7),
  coale_trussell = c(M = 0.8, m = 0.9, marriage_mean = 22, marriage_sd = 4.5)
)

curve_at <- function(model, x, terms = curve_truths[[model]]) {
  do.call(curve_formulas[[model]], c(list(x), as.list(unname(terms))))
}
