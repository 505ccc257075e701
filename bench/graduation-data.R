# Data and measures shared by the graduation scripts. Schedules are the columns
# of a matrix, per 1,000 women.
#
# The data folder holds these files, each with `age` and `asfr`:
#   hfd_period.csv         pop, year, interpolated; ages 12 to 55
#   hfd_cohort.csv         pop, cohort; ages 15 to 49
#   mexico_enadid2014.csv  pop, year; ages 15 to 49
#   wpp2019_fertility.csv  code, year; groups 15-19 to 45-49

read_columns <- function(folder, file, keys, ages) {
  data <- utils::read.csv(file.path(folder, file))
  if (!is.null(data[["interpolated"]])) {
    data <- data[data[["interpolated"]] == 0, ]
  }
  data <- data[data$age %in% ages, ]
  data <- data[do.call(order, data[c(keys, "age")]), ]
  rates <- matrix(1000 * data$asfr, nrow = length(ages))
  colnames(rates) <- data[[keys[1]]][data$age == ages[1]]
  rates
}

read_graduation_data <- function(folder = commandArgs(TRUE)[1]) {
  if (is.na(folder)) stop("Give the data folder as the first argument.")
  period <- c("pop", "year")
  wide <- read_columns(folder, "hfd_period.csv", period, 12:54)
  mexico <- read_columns(folder, "mexico_enadid2014.csv", period, 15:49)
  list(
    period = cbind(wide[4:38, ], mexico),
    wide = rbind(0, 0, wide),
    cohort = read_columns(folder, "hfd_cohort.csv", c("pop", "cohort"), 15:49),
    un = read_columns(folder, "wpp2019_fertility.csv", c("code", "year"),
                      seq(15, 45, 5))
  )
}

# No observed single ages of fathers are at hand: these are gamma curves from
# age 14, over ages 15 to 79, with mean ages from 30 to 42.
model_fathers <- function() {
  shapes <- expand.grid(mean = c(16, 19, 23, 28), shape = c(4, 6, 9))
  mapply(function(mean, shape) {
    3000 * diff(stats::pgamma(1:66, shape, scale = mean / shape))
  }, shapes$mean, shapes$shape)
}

in_groups <- function(single, width = rep(5, nrow(single) / 5)) {
  rowsum(single, rep(seq_along(width), width)) / width
}

# Mean children ever born in each five-year group of a cohort.
true_parities <- function(single) {
  in_groups(apply(single, 2, cumsum) - single / 2)
}

with_noise <- function(values, noise) {
  values * (1 + stats::rnorm(length(values), sd = noise))
}

rmse <- function(error) sqrt(colMeans(error^2))

is_latin <- function(rates) colnames(rates) %in% c("CHL", "MEX")

# A high first or last value counts as a peak.
count_peaks <- function(rates) {
  apply(rates, 2, function(rate) {
    direction <- sign(diff(c(-Inf, rate, -Inf)))
    sum(diff(direction[direction != 0]) < 0)
  })
}

# `split` turns seven groups into 35 ages.
split_figures <- function(split, data) {
  fitted <- split(in_groups(data$period))
  error <- fitted - data$period
  latin <- is_latin(error)
  un <- split(data$un)
  c(
    error = mean(rmse(error)),
    latin = mean(rmse(error)[latin]),
    teens = mean(rmse(error[1:5, ])),
    latin_teens = mean(rmse(error[1:5, latin])),
    cohorts = mean(rmse(split(in_groups(data$cohort)) - data$cohort)),
    negative = 100 * mean(colSums(fitted < 0) > 0),
    extra_peaks = 100 * mean(count_peaks(un) > count_peaks(data$un)),
    late_rise = 100 * mean(colSums(diff(un[26:35, ]) > 0.1) > 0)
  )
}

# Runs one of the package's functions on the columns of a matrix.
through_package <- function(values, convert, from, to, first_age = 15,
                            width = rep(5, nrow(values)), ...) {
  table <- data.frame(
    id = c(col(values)), age = first_age + cumsum(width) - width, width = width
  )
  table[[from]] <- c(values) / 1000
  result <- suppressWarnings(convert(table, by = "id", ...))
  result <- result[result$age >= first_age, ]
  matrix(1000 * result[[to]], ncol = ncol(values))
}
