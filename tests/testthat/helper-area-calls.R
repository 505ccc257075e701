# Areas whose totals and ages of childbearing vary, with the `truth`.
simulated_areas <- function(n, sizes = c(200, 1000, 5000, 25000), width = 5) {
  ages <- seq(15, 49, width)
  area <- rep(seq_len(n), each = length(ages))
  data <- data.frame(area = area, age = ages)
  shape <- stats::dnorm(data$age + width / 2, stats::rnorm(n, 28, 1.5)[area], 6)
  data$truth <- 2 * exp(stats::rnorm(n, 0, 0.15))[area] * shape
  data$exposure <- rep_len(sizes, n)[area] / length(ages)
  data$births <- stats::rpois(nrow(data), data$exposure * data$truth)
  data
}

area_calls <- function() {
  areas <- withr::with_seed(1, simulated_areas(6))
  areas$truth <- NULL
  areas$area <- letters[areas$area]
  list(fit_small_areas = list(data = areas, by = "area"))
}
