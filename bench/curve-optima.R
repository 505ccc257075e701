# Whether fit_curve() finds the best optimum without being given a start.
#   Rscript bench/curve-optima.R <data folder>
source("bench/tools.R")

example <- example_data("two_humps")
whole <- data.frame(age = example$age - 0.5, width = 1, rate = example$rate)
peers <- c(hadwiger = "Hadwiger", gamma = "Gama", peristera_kostaki = "Model1",
           peristera_kostaki_2 = "Model2")
for (model in names(peers)) {
  peer <- getExportedValue("fertilmodel", peers[[model]])
  cat(sprintf(
    "37 rates, %s: whole ages %.6f, midpoints %.6f, fertilmodel %.6f\n", model,
    glance(fit_curve(whole, model))$sse, glance(fit_curve(example, model))$sse,
    peer(example$rate, example$age)$sse
  ))
}

schedules <- function(data, key) {
  data.frame(id = paste(data[[key]], data$year), age = data$age,
             rate = data$asfr)
}
sets <- list(
  single = rbind(schedules(read_data("hfd_period.csv"), "pop"),
                 schedules(read_data("mexico_enadid2014.csv"), "pop")),
  grouped = schedules(read_data("wpp2019_fertility.csv"), "code")
)

# Random starts are uniform within these ranges.
ranges <- list(
  hadwiger = list(a = c(0.3, 5), b = c(1, 6), c = c(18, 38)),
  gamma = list(total = c(1, 8), shape = c(1.5, 15), scale = c(0.5, 6),
               origin = c(10, 20)),
  beta = list(total = c(1, 8), shape1 = c(1.2, 8), shape2 = c(1.2, 10),
              origin = c(5, 20), end = c(40, 70)),
  peristera_kostaki = list(c1 = c(0.03, 0.4), mu = c(18, 38),
                           sigma1 = c(2, 15), sigma2 = c(2, 15)),
  peristera_kostaki_2 = list(c1 = c(0.01, 0.3), mu1 = c(15, 32),
                             sigma1 = c(2, 12), c2 = c(0.01, 0.3),
                             mu2 = c(22, 42), sigma2 = c(2, 12)),
  coale_trussell = list(M = c(0.2, 2), m = c(0, 3), marriage_mean = c(16, 34),
                        marriage_sd = c(2, 10))
)

set.seed(2)
for (model in names(ranges)) {
  for (set in names(sets)) {
    sse <- function(start = NULL) {
      glance(suppressWarnings(
        fit_curve(sets[[set]], model, by = "id", start = start)
      ))$sse
    }
    random <- replicate(50, sse(
      vapply(ranges[[model]], function(range) runif(1, range[1], range[2]), 0)
    ))
    ratio <- sse() / apply(random, 1, min, na.rm = TRUE)
    within <- sum(ratio <= 1.01, na.rm = TRUE)
    cat(sprintf("%s, %s: %d of %d within 1%% (%.2f%%), %d not fitted\n", model,
                set, within, length(ratio), 100 * within / length(ratio),
                sum(is.na(ratio))))
  }
}
