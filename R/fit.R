# The object that every fit_*() returns.
#
# `family` is a name from register_fit_families(), and `plots` names the
# family's own plot types that suit this fit.
# `estimate`, `std_error` and `measures` (`sse` and `tfr` first) are lists of
# columns with a row for each schedule. `observed` and `fitted` follow the
# batch's rows, on the `scale` fitted. `details` is the family's own, but the
# methods obey its `groups_only`, `first_age` (of the default prediction) and
# `y_label` (English, then Spanish).
new_fit <- function(family, title, batch, estimate, status, measures, fitted,
                    std_error = NULL, scale = "rate",
                    observed = batch$data[[scale]], details = list(),
                    plots = character(), notes = character()) {
  structure(
    list(
      family = family, title = title, batch = batch, estimate = estimate,
      std_error = std_error %||% lapply(estimate, `*`, NA_real_),
      status = status, measures = measures, scale = scale, observed = observed,
      fitted = fitted, details = details, plots = plots, notes = notes
    ),
    class = "fecundr_fit"
  )
}

check_fit <- function(fit, family, maker, arg = rlang::caller_arg(fit)) {
  expected <- paste0("a fit from `", maker, "()`")
  check_class(fit, "fecundr_fit", expected, arg)
  if (fit$family != family) {
    abort_argument(arg, expected, fit$title)
  }
  fit
}

#' Work with a fit
#'
#' Every `fit_*()` function returns an object of class `fecundr_fit`, holding
#' one fitted schedule or many. It is a plain list that `saveRDS()` can store.
#' A schedule that could not be fitted has `NA` results and a `status`.
#'
#' @param x,object A fit.
#' @param ages Starts of the intervals to predict. By default they run from the
#'   first age of the data to at least exact age 50.
#' @param width Width of those intervals in years: one number, or one for each.
#' @param n Most rows to print.
#' @param ... Not used.
#' @return
#' * `tidy()`: the keys, `term`, `estimate` and `std.error`.
#' * `glance()`: the keys, `converged`, `status`, the sum of squared residuals
#'   `sse`, `tfr`, and the model's own measures.
#' * `augment()`: the input rows, in their order, with `.fitted` and
#'   `.residual` on the scale that was fitted: cumulative for [fit_gompertz()],
#'   otherwise the rate or the parity. `fitted()` and `residuals()` give those
#'   two columns alone.
#' * `coef()`: a named vector for one schedule, or a matrix with a row for each.
#' * `predict()`: a schedule.
#' * `summary()`: a list of `terms` and `measures`, from `tidy()` and
#'   `glance()`, and the `working` table of a model that has one.
#' @seealso [autoplot.fecundr_fit()]
#' @family curves
#' @name fecundr_fit
#' @examples
#' fit <- fit_relational(example_data("mexico_1973_1975"))
#' tidy(fit)
#' glance(fit)
#' predict(fit, width = 5)
NULL

#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @importFrom generics augment
#' @export
generics::augment

#' @rdname fecundr_fit
#' @export
tidy.fecundr_fit <- function(x, ...) {
  interleave <- function(columns) as.vector(do.call(rbind, unname(columns)))
  keyed_table(x$batch$keys, list(
    term = rep(names(x$estimate), x$batch$n),
    estimate = interleave(x$estimate),
    std.error = interleave(x$std_error)
  ))
}

#' @rdname fecundr_fit
#' @export
glance.fecundr_fit <- function(x, ...) {
  keyed_table(x$batch$keys, c(
    list(converged = x$status == "ok", status = x$status), x$measures
  ))
}

#' @rdname fecundr_fit
#' @export
augment.fecundr_fit <- function(x, ...) {
  batch <- x$batch
  batch$data[[x$scale]] <- x$observed
  batch$data[[".fitted"]] <- x$fitted
  batch$data[[".residual"]] <- x$observed - x$fitted
  batch$data <- in_input_order(batch$data, batch)
  batch_schedule(batch)
}

#' @rdname fecundr_fit
#' @export
coef.fecundr_fit <- function(object, ...) {
  estimates <- do.call(cbind, object$estimate)
  if (nrow(estimates) == 1L) {
    return(estimates[1L, ])
  }
  rownames(estimates) <- key_labels(object$batch$keys, names = FALSE)
  estimates
}

#' @rdname fecundr_fit
#' @export
fitted.fecundr_fit <- function(object, ...) {
  in_input_order(object$fitted, object$batch)
}

#' @rdname fecundr_fit
#' @export
residuals.fecundr_fit <- function(object, ...) {
  in_input_order(object$observed - object$fitted, object$batch)
}

#' @rdname fecundr_fit
#' @export
predict.fecundr_fit <- function(object, ages = NULL, width = 1, ...) {
  check_no_dots(...)
  batch <- object$batch
  intervals <- check_intervals(
    ages, width, min(batch$data$age, object$details[["first_age"]]),
    max(batch$data$age + batch$data$width, 50)
  )
  model_schedule(batch$keys, intervals, function(age, width) {
    fit_family(object)$predict(object, age, width)
  })
}

# A schedule with the same intervals for each row of `keys`.
model_schedule <- function(keys, intervals, evaluate) {
  check_result_size(as.double(nrow(keys)) * length(intervals$age))
  keyed_schedule(keys, c(
    lapply(intervals, rep, nrow(keys)), evaluate(intervals$age, intervals$width)
  ))
}

#' @rdname fecundr_fit
#' @export
print.fecundr_fit <- function(x, n = 10, ...) {
  cat(fit_heading(x), "\n\n", sep = "")
  columns <- c(x$estimate, x$measures[c("tfr", "sse")])
  if (any(x$status != "ok")) {
    columns$status <- x$status
  }
  print(new_table(c(x$batch$keys, columns)), n = n)
  print_notes(x$notes)
  invisible(x)
}

fit_heading <- function(fit) {
  failed <- sum(fit$status != "ok")
  paste0(
    fit$title,
    if (fit$batch$n > 1L) {
      paste0(": ", format(fit$batch$n, big.mark = ","), " schedules")
    },
    if (failed > 0L) paste0(", ", failed, " not fitted")
  )
}

print_notes <- function(notes) {
  if (length(notes) > 0L) {
    writeLines(c("", strwrap(notes)))
  }
}

#' @rdname fecundr_fit
#' @export
summary.fecundr_fit <- function(object, ...) {
  working <- fit_family(object)$working
  structure(
    list(
      heading = fit_heading(object), terms = tidy(object),
      measures = glance(object), notes = object$notes,
      working = if (!is.null(working)) working(object)
    ),
    class = "fecundr_fit_summary"
  )
}

#' @export
print.fecundr_fit_summary <- function(x, n = 30, ...) {
  cat(x$heading, "\n\nTerms\n", sep = "")
  print(x$terms, n = n)
  cat("\nMeasures\n")
  print(x$measures, n = n)
  if (!is.null(x$working)) {
    cat("\nWorking table\n")
    print(x$working, n = n)
  }
  print_notes(x$notes)
  invisible(x)
}
