# Tunes the constants of split_ages() and parity_to_rates(), then tunes them
# again without each population and measures the error on the one left out.
#
#   Rscript bench/graduation-tune.R <data folder> [split|parity] [quick]

# lintr cannot see the functions that are sourced.
# nolint start: object_usage_linter.
source("bench/graduation-data.R")
Rcpp::sourceCpp("bench/graduation-tune.cpp")
data <- read_graduation_data()
asked <- commandArgs(TRUE)[-1]

# Minimises a weighted sum of the schedules' root mean square errors, plus a
# ridge round the start, by reweighted Levenberg-Marquardt. `errors(constants)`
# is a list of matrices, and `weights` has one weight for each.
tune <- function(errors, weights, start, ridge) {
  loss <- function(error, at) {
    sum(weights * vapply(error, function(e) mean(rmse(e)), 1)) +
      ridge * sum((at - start)^2)
  }
  at <- start
  error <- errors(at)
  damping <- 0.1
  for (iteration in 1:30) {
    scale <- unlist(Map(function(e, weight) {
      rep(sqrt(weight / 2 / length(e) / pmax(rmse(e), 0.1)), each = nrow(e))
    }, error, weights))
    residual <- function(e, x) {
      c(scale * unlist(e, use.names = FALSE), sqrt(ridge) * (x - start))
    }
    here <- residual(error, at)
    slopes <- vapply(seq_along(at), function(i) {
      moved <- replace(at, i, at[i] + 1e-4)
      (residual(errors(moved), moved) - here) / 1e-4
    }, here)
    slopes[is.na(slopes)] <- 0
    for (attempt in 1:10) {
      normal <- crossprod(slopes) + diag(damping, length(at))
      trial <- at - drop(solve(normal, crossprod(slopes, here)))
      trial_error <- errors(trial)
      gain <- loss(error, at) - loss(trial_error, trial)
      if (isTRUE(gain > 0)) break
      damping <- 5 * damping
    }
    if (!isTRUE(gain > 3e-4)) break
    at <- trial
    error <- trial_error
    damping <- damping / 4
  }
  round(at, 3)
}

# Neighbouring years say much the same, so a share of them is enough.
thin <- function(rates, step, without = NULL) {
  keep <- seq_len(ncol(rates)) %% step == 0 & !colnames(rates) %in% without
  rates[, keep, drop = FALSE]
}

tuned_split <- function(rates, constants, first_age = 15,
                        width = rep(5, nrow(rates)), iron = TRUE) {
  age <- first_age + cumsum(width) - width
  cpp_tuned_split(rates, constants, age, width, iron)
}

tuned_rates <- function(parities, constants) {
  groups <- nrow(parities)
  age <- seq(if (groups == 7) 15 else 10, by = 5, length.out = groups)
  cpp_tuned_rates(parities, constants, age, rep(5, groups))
}

tune_split <- function(without = NULL) {
  case <- function(single, weight, first_age = 15,
                   width = rep(5, nrow(single) / 5)) {
    list(
      single = single, rates = in_groups(single, width), weight = weight,
      first_age = first_age, width = width
    )
  }
  few <- thin(data$period, 23, without)
  cases <- list(
    case(thin(data$period, 4, without), 1),
    case(thin(data$period[, is_latin(data$period)], 1, without), 0.3),
    case(thin(data$cohort, 3, without), 0.5),
    case(thin(data$wide, 9, without), 0.3, first_age = 10),
    case(few, 0.03, width = c(5, 10, 10, 10)),
    case(few, 0.03, width = c(10, 10, 15)),
    case(model_fathers(), 0.1)
  )
  cases <- Filter(function(x) ncol(x$single) > 0, cases)
  # No single ages are known for the highest schedules, but they should not
  # wobble after age 30.
  high <- thin(data$un, 19)
  errors <- function(constants) {
    misses <- lapply(cases, function(x) {
      tuned_split(x$rates, constants, x$first_age, x$width, FALSE) - x$single
    })
    late <- tuned_split(high, constants, iron = FALSE)[16:35, ]
    c(misses, list(diff(late, differences = 3)))
  }
  weights <- c(vapply(cases, `[[`, 1, "weight"), 0.1)
  start <- c(-2, 1, 1, 0.7, 0.4, 0, 0, 0.5, rep(0, 8))
  tune(errors, weights, start, ridge = 0.002)
}

# The UN's schedules bring the high and late fertility that the others lack.
# Those whose 45-49 rate is over a third of their 40-44 rate are left out: that
# is twice the highest ratio in the observed single ages.
tune_parity <- function(without = NULL) {
  set.seed(1)
  high <- thin(data$un[, data$un[7, ] < data$un[6, ] / 3], 23)
  sets <- list(
    thin(data$cohort, 5, without), thin(data$period, 21, without),
    thin(data$wide, 53, without), tuned_split(high, split_constants)
  )
  exact <- lapply(sets, true_parities)
  parities <- c(
    exact, lapply(exact, with_noise, 0.01), lapply(exact, with_noise, 0.03)
  )
  truth <- rep(lapply(sets, in_groups), 3)
  # The mean has no level, so that it dies away outside the fertile ages.
  in_full <- function(free) append(free, 0, after = 16)
  errors <- function(free) {
    Map(function(p, f) tuned_rates(p, in_full(free)) - f, parities, truth)
  }
  start <- c(
    -1.5, rep(0, 7), -2.5, rep(0, 7), 0.05, 0.15, 0.25, 0.35, 0.45, 0.45, 0.1
  )
  weights <- c(outer(c(0.4, 0.2, 0.1, 0.3), c(1, 1, 0.3)))
  in_full(tune(errors, weights, start, ridge = 0.02))
}

# `error(constants, single)` is measured on each population left out in turn.
left_out <- function(rates, tuner, error) {
  result <- numeric(ncol(rates))
  for (population in unique(colnames(rates))) {
    own <- colnames(rates) == population
    result[own] <- rmse(error(tuner(population), rates[, own]))
  }
  result
}

show_constants <- function(constants) {
  print(matrix(constants, ncol = 8, byrow = TRUE))
}

split_constants <- tune_split()
split_error <- function(constants, single) {
  tuned_split(in_groups(single), constants) - single
}

if (!"parity" %in% asked) {
  cat("split_ages(): log pace, log sd\n")
  show_constants(split_constants)
  print(split_figures(function(x) tuned_split(x, split_constants), data))
  if (!"quick" %in% asked) {
    error <- left_out(data$period, tune_split, split_error)
    latin <- is_latin(data$period)
    print(round(tapply(error, colnames(data$period), mean), 2))
    americas <- tune_split(c("CHL", "MEX", "USA"))
    unseen <- rmse(split_error(americas, data$period[, latin]))
    print(c(
      left_out = mean(error), latin = mean(error[latin]),
      americas_left_out = mean(unseen)
    ))
  }
}

if (!"split" %in% asked) {
  cat("parity_to_rates(): log pace, log sd, mean\n")
  show_constants(tune_parity())
  if (!"quick" %in% asked) {
    # This tuning is slow, so half of the populations are left out at a time.
    everyone <- sort(unique(colnames(data$period)))
    halves <- split(everyone, seq_along(everyone) %% 2)
    tuned <- lapply(halves, tune_parity)
    without <- function(population) tuned[[1 + population %in% halves[[2]]]]
    for (noise in c(0, 0.01)) {
      set.seed(2)
      error <- left_out(data$cohort, without, function(constants, single) {
        parities <- with_noise(true_parities(single), noise)
        tuned_rates(parities, constants) - in_groups(single)
      })
      print(c(noise = noise, left_out = mean(error)))
    }
  }
}
# nolint end
