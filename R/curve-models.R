# One entry for each model in src/core/curve/models.h: its name in English and
# in Spanish, the bundled `table` whose `columns` are its constants, and the
# terms that are the spreads of `humps`.
curve_models <- list(
  hadwiger = list(en = "Hadwiger", es = "Hadwiger"),
  gamma = list(en = "Gamma", es = "Gamma"),
  beta = list(en = "Beta", es = "Beta"),
  peristera_kostaki = list(
    en = "Peristera-Kostaki 1", es = "Peristera-Kostaki 1"
  ),
  peristera_kostaki_2 = list(
    en = "Peristera-Kostaki 2", es = "Peristera-Kostaki 2",
    humps = c("sigma1", "sigma2")
  ),
  coale_trussell = list(
    en = "Coale-Trussell", es = "Coale-Trussell",
    table = "standard_coale_trussell_1_year", columns = c("n", "v")
  )
)

curve_constants <- function(model) {
  entry <- curve_models[[model]]
  if (is.null(entry[["table"]])) {
    return(double())
  }
  unlist(read_bundled(entry$table)[entry$columns], use.names = FALSE)
}

#' Fit a model schedule to age-specific rates
#'
#' Fits one of six curves to single or grouped ages. It needs no starting
#' values: each model makes several from the data, and the best optimum is kept.
#'
#' @section Models:
#' With `x` the exact age, the rate in births per woman per year is:
#'
#' * `"hadwiger"`: `(a b / c) (c / x)^1.5 exp(-b^2 (c / x + x / c - 2))`. The
#'   whole curve holds `a sqrt(pi)` children and has mean age `c`.
#' * `"gamma"`: `total * dgamma(x - origin, shape, scale = scale)`. The `origin`
#'   is at least 10.
#' * `"beta"`: `total` times the beta density with `shape1` and `shape2`,
#'   stretched from age `origin` (at least 0) to age `end` (at most 100).
#' * `"peristera_kostaki"`: `c1 exp(-((x - mu) / sigma)^2)`, where `sigma` is
#'   `sigma1` up to the peak at `mu` and `sigma2` after it.
#' * `"peristera_kostaki_2"`: two humps, the younger first:
#'   `c1 exp(-((x - mu1) / sigma1)^2) + c2 exp(-((x - mu2) / sigma2)^2)`.
#'   Neither `sigma` is below one year. There is a warning if one is under half
#'   the width of the age groups, which cannot then show its shape.
#' * `"coale_trussell"`: at each completed age `a` from 12 to 49,
#'   `G(a + 0.5) M n(a) exp(m v(a))`. `G` is the share ever married from
#'   [coale_mcneil()], with `marriage_mean` and `marriage_sd`; `n` and `v` are
#'   as in [fit_marital()]. `M` includes the share who ever marry, which rates
#'   for all women cannot separate from it.
#'
#' An interval of a year or less takes the curve at its midpoint, so completed
#' age 20 is `x = 20.5`. A wider one takes the curve's integral over the
#' interval, divided by the width. Rows with a missing rate are not fitted, but
#' get a fitted value. There must be more rates than terms.
#'
#' @section Standard errors:
#' For `"poisson"` they come from the Fisher information. For least squares they
#' come from a sandwich estimator if every rate has an `se` or counts, and
#' otherwise from the residuals, as in [stats::nls()]. All take the curve as
#' true and the ages as independent. A term that stops at a bound has none, and
#' the others then take it as known.
#'
#' @inheritParams group_ages
#' @param model The curve: see Models.
#' @param method `"least_squares"` on the rates, unweighted, or `"poisson"` for
#'   the likelihood of `births` given `exposure`.
#' @param start Optional named values of every term, used in place of the
#'   model's own starts. It serves to explore local optima.
#' @return A [fit][fecundr_fit] with the model's terms. In `glance()`, `tfr` is
#'   the curve's total over the ages fitted, extended to cover 15 to 49. It
#'   adds:
#' * the Poisson `deviance`, which is infinite if there are births at ages where
#'   the curve is zero;
#' * `aic` and `bic`, comparable between models with the same data and `method`;
#' * the number of `points` fitted;
#' * `extrapolated`, the children in `tfr` that lie beyond the ages fitted;
#' * `at_bound`, whether a term stopped at a bound.
#' @references
#' Coale, A. J. and Trussell, T. J. (1974). Model fertility schedules.
#' *Population Index* 40(2), 185-258.
#'
#' Peristera, P. and Kostaki, A. (2007). Modeling fertility in modern
#' populations. *Demographic Research* 16(6), 141-194.
#' @family model schedules and tempo
#' @export
#' @examples
#' fit <- fit_curve(example_data("mexico_1973_1975"), "hadwiger")
#' fit
#' tidy(fit)
#' plot(fit_curve(example_data("two_humps"), "peristera_kostaki_2"))
fit_curve <- function(data, model, by = NULL, method = "least_squares",
                      start = NULL) {
  model <- check_choice(model, names(curve_models))
  start <- check_curve_start(start, model)
  batch <- rate_model_batch(data, by, method)
  fit <- fit_curve_batch(batch, model, method, start)
  report_failures(fit$status, batch$keys, "fit",
                  curve_reasons(length(fit$estimate)))
  warn_impossible_births(fit)
  warn_narrow_humps(fit)
  fit
}

curve_reasons <- function(terms) {
  c(
    too_few_points = paste(
      "this curve needs rates for at least", terms + 1L,
      "ages; add ages or choose a model with fewer terms"
    ),
    not_converged = "the iteration did not converge; try a simpler model"
  )
}

check_curve_start <- function(start, model) {
  if (is.null(start)) {
    return(double())
  }
  bounds <- cpp_curve_bounds(model)
  if (!is.numeric(start) || length(start) != length(bounds) ||
      !setequal(names(start), names(bounds))) {
    abort_argument(
      "start", paste("numbers named", toString(names(bounds))), start
    )
  }
  vapply(names(bounds), function(term) {
    check_number(start[[term]], bounds[[term]][1L], bounds[[term]][2L],
                 arg = paste0("start[\"", term, "\"]"))
  }, 0)
}

fit_curve_batch <- function(batch, model, method, start = double()) {
  result <- cpp_fit_curve(
    batch, model, curve_constants(model), start, method == "poisson",
    batch_control("Fitting")
  )
  measures <- result$measures
  measures$at_bound <- measures$at_bound == 1
  new_fit(
    "curve",
    paste0(curve_models[[model]]$en, " curve, by ", method_label(method)),
    batch, result$estimate, result$status, measures, result$rows$fitted,
    result$std_error, details = list(model = model, first_age = 15),
    notes = c(
      character(),
      if (any(measures$at_bound, na.rm = TRUE)) {
        "A term stopped at a bound: see `at_bound` in glance()."
      },
      if (any(measures$extrapolated > 0, na.rm = TRUE)) {
        "tfr reaches beyond the ages fitted: see `extrapolated` in glance()."
      }
    )
  )
}

warn_impossible_births <- function(fit) {
  if (!any(is.infinite(fit$measures$deviance))) {
    return(invisible())
  }
  warn_fecundr("impossible_births", c(
    "The {curve_models[[fit$details$model]]$en} curve is zero at an age with
     births, so its deviance is infinite.",
    x = "There are births {locate_row(fit$batch,
         which(fit$fitted == 0 & fit$batch$data$births > 0)[1])}.",
    i = "The terms fit the other ages. Leave such rows out to compare models."
  ))
}

warn_narrow_humps <- function(fit) {
  entry <- curve_models[[fit$details$model]]
  spread <- Reduce(pmin, fit$estimate[entry[["humps"]]], Inf)
  batch <- fit$batch
  mean_width <- cpp_sum_runs(batch$data$width, batch$offsets) /
    diff(batch$offsets)
  narrow <- which(spread < mean_width / 2)
  if (length(narrow) > 0L) {
    warn_fecundr("narrow_hump", c(
      "The {entry$en} curve has a hump narrower than the age groups in
       {length(narrow)} schedule{?s}.",
      x = "Its spread is {format(spread[narrow[1]], digits = 2)}{for_keys(
           batch$keys, narrow[1])}.",
      i = "The groups are fitted, but single ages may be far off. Prefer a
           model with fewer terms."
    ))
  }
}

predict_curve <- function(fit, age, width) {
  model <- fit$details$model
  cpp_predict_curve(
    model, curve_constants(model), do.call(rbind, fit$estimate), age, width,
    batch_control("Predicting")
  )
}
