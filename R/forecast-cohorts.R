#' Complete the fertility of truncated cohorts
#'
#' Reads each real cohort along a diagonal of a table of period rates (cohort =
#' year - age), adds up the children that it has had, and forecasts those still
#' to come. [backtest_cohorts()] shows how well each method does on your data.
#'
#' @section Methods:
#' * `"trend"` writes each rate as total fertility times its age's share of it.
#'   A Kalman filter follows the log of the total, and of each share pooled with
#'   neighbouring ages, to give a current level \eqn{f} and a yearly slope
#'   \eqn{s}. The rate \eqn{h} years ahead is
#'   \eqn{f \exp(s (d + \dots + d^h))}{f exp(s (d + ... + d^h))}, with damping
#'   \eqn{d = 0.95}. Shifts in the age pattern are carried forward, and so is a
#'   fall of the total from a high level; other movements of the total mostly
#'   are not. Levels are averaged and slopes shrunk as far as sampling error
#'   demands. That error comes from `se`, or from `births` and `exposure`, or,
#'   for single ages and years, from the roughness of the table.
#' * `"linear"` runs each age's change over the last four years on for five,
#'   then holds the rate, never below zero (Myrskyl&auml;, Goldstein and Cheng).
#'   With five-year periods it repeats the last change once.
#' * `"freeze"` holds the latest rate of each age.
#' * `"relational"` fits the cohort's cumulated rates by least squares to a
#'   relational Gompertz model whose standard is the latest period, and reads
#'   the total. With only two points, beta is 1.
#' * `"gompertz"` fits the curve of [fit_gompertz()] and reads it at age 50, as
#'   Spielman did. It needs three points, and no other cohort.
#'
#' The two curves can be many children off. A remainder above twice the frozen
#' one plus one child is refused as `"implausible"`; without older cohorts, the
#' limit is half a child plus 0.35 a year. A negative remainder becomes zero.
#'
#' @section Intervals:
#' The forecast remainder is multiplied by quantiles of the ratio of actual to
#' forecast remainders, found for each method and age on past cohorts: those of
#' the Human Fertility Database for yearly data, joined for five-year data by
#' those of World Population Prospects 2019, and there split at three children.
#' Sampling error, with cells taken as independent, widens the interval.
#' Neighbouring cohorts err together, so within one population coverage can be
#' far from `level`. Errors of recall and of age are not allowed for.
#'
#' @param data Period rates with a `year` column: the year, or the first year of
#'   the period. Age groups have one width, which is a multiple of the period's
#'   length: single ages by single years, five by five, or five-year groups by
#'   single years. Cohort rates with a `cohort` column and no `year` serve too;
#'   their `truncated` cells (see [cohort_rates()]) count as not yet lived.
#' @param by The keys other than `year`. By default, those that `data` carries.
#' @param method `"trend"`, `"linear"`, `"freeze"`, `"relational"` or
#'   `"gompertz"`.
#' @param level Coverage of the intervals, at most 0.99.
#' @param partial Take fertility as zero outside the ages of the table? Use it
#'   for, say, a survey of women up to 44.
#' @param x,object A result of `complete_cohorts()`.
#' @inheritParams autoplot.fecundr_schedule
#' @return A data frame with a row for each cohort that has any rate: the keys,
#'   `cohort`, the exact `cut_age` at which its rates end, and in children per
#'   woman `observed`, `remaining`, their sum `estimate`, `lower` and `upper`.
#'   A complete cohort has nothing remaining.
#'
#'   `status` says why an estimate is `NA`. Two reasons arise at the edges of
#'   any table and give no warning: `"too_young"`, for a cut before age 25, and
#'   `"missing_first_ages"`, for a cohort that began before the table did. Such
#'   a cohort may still have `remaining`, which can be added to its parity.
#' @references Myrskyl&auml;, M., Goldstein, J. R. and Cheng, Y. H. A. (2013).
#'   New cohort fertility forecasts for the developed world: rises, falls, and
#'   reversals. *Population and Development Review*, 39(1), 31-56.
#' @family surveys
#' @export
#' @examples
#' survey <- dhs_history(example_data("simulated_survey"))
#' rates <- period_rates(survey, years = 1981:2015, width = 1)
#' completed <- complete_cohorts(rates)
#' subset(completed, cohort %in% c(1970, 1980, 1990))
#' plot(completed)
complete_cohorts <- function(data, by = NULL, method = "trend", level = 0.8,
                             partial = FALSE) {
  check_choice(method, completion_methods)
  level <- check_number(level, above = 0, max = 0.99)
  check_flag(partial)
  tables <- completion_tables(data, by)
  result <- completion_run(tables, method, partial)
  report_failures(result$table_status, tables$keys, "complete the cohorts of",
                  completion_table_reasons, "population")
  rows <- result$rows
  if (!is.null(tables$cohorts)) {
    given <- vctrs::vec_in(rows[c("population", "cohort")], tables$cohorts)
    rows <- vctrs::vec_slice(rows, given)
  }
  report_completion(rows, tables$keys)
  rows <- completion_intervals(rows, method, level)
  failed <- which(result$table_status != "ok")
  rows <- vctrs::vec_rbind(
    rows, data.frame(population = failed, status = result$table_status[failed])
  )
  rows <- vctrs::vec_slice(rows, order(rows$population))
  columns <- c("cohort", "cut_age", "observed", "remaining", "estimate",
               "lower", "upper", "status")
  keyed_table(tables$keys, rows[columns], rows$population, "fecundr_cohorts")
}

completion_methods <- c("trend", "linear", "freeze", "relational", "gompertz")

completion_table_reasons <- c(
  missing_rate = "every rate is missing",
  partial_ages = paste(
    "the table does not cover ages 15 to 49; add older cohorts' rates, or use",
    "`partial = TRUE` if there are no births at other ages"
  ),
  uneven_ages = paste(
    "the age groups are not all of one width, in whole years;",
    "use group_ages() or split_ages()"
  ),
  uneven_years = paste(
    "the years are not evenly spaced by a divisor of the age width, within",
    "500 years; use group_ages() to match the age groups to the periods"
  ),
  no_complete_cohorts = paste(
    "no cohort has a rate at every age;",
    "that takes 35 years of rates"
  ),
  cut_inside_group = paste(
    "a cut age falls inside an age group, or outside the table;",
    "choose `cut_ages` at which groups start"
  )
)

completion_cohort_reasons <- c(
  missing_rate = "a rate is missing before its last age; fill it in",
  no_recent_rates = "some age has no rate in the ten years up to its last",
  implausible = "the curve ends implausibly high; use another method"
)

# A batch with one group for each population, and the `year` of each row.
completion_tables <- function(data, by) {
  batch <- timed_batch(data, by)
  population <- batch$population[group_ids(batch)]
  tables <- list(
    data = batch$data, keys = batch$populations$keys,
    offsets = batch$offsets[batch$populations$offsets + 1L],
    year = batch$data[[batch$time]]
  )
  if (batch$time == "cohort") {
    tables$cohorts <- data.frame(population = population, cohort = tables$year)
    tables$year <- tables$year + batch$data$age
    if (is.logical(batch$data[["truncated"]])) {
      tables <- completion_lived_cells(tables, population)
    }
  }
  tables
}

# A cell that a cohort has only begun is left out. But in a survey no cohort has
# finished the oldest age, so there the first such cell stands in for the last
# full period.
completion_lived_cells <- function(tables, population) {
  data <- tables$data
  full <- !data$truncated %in% TRUE & !is.na(data$rate)
  ages <- data.frame(population, age = data$age)
  begun <- which(!is.na(data$rate) &
                   !vctrs::vec_in(ages, vctrs::vec_slice(ages, full)))
  begun <- begun[vctrs::vec_unique_loc(vctrs::vec_slice(ages, begun))]
  last_year <- rep(NA_real_, nrow(tables$keys))
  by_year <- which(full)[order(tables$year[full])]
  last_year[population[by_year]] <- tables$year[by_year]
  begun <- begun[!is.na(last_year[population[begun]])]
  tables$year[begun] <- last_year[population[begun]]
  tables$data$rate[!replace(full, begun, TRUE)] <- NA
  tables
}

completion_run <- function(tables, method, partial, cut_ages = double(),
                           tuning = double()) {
  result <- cpp_complete_cohorts(
    tables, tables$year, match(method, completion_methods) - 1L, partial,
    cut_ages, tuning, batch_control("Completing")
  )
  result$rows <- vctrs::new_data_frame(c(result$rows, result["status"]))
  result
}

report_completion <- function(rows, keys) {
  edge <- rows$status %in% c("too_young", "missing_first_ages")
  tried <- vctrs::vec_slice(rows, !edge)
  keys_of_cohorts <- keyed_table(keys, tried["cohort"], tried$population)
  # A lone cohort among others that are merely marked is still part of a batch.
  status <- c(tried$status, if (any(edge) && nrow(tried) == 1L) "ok")
  report_failures(status, plain_table(keys_of_cohorts), "complete",
                  completion_cohort_reasons, "cohort")
  empty <- setdiff(rows$population, tried$population)
  if (length(empty) > 0L) {
    warn_fecundr("no_cohorts", c(
      "No cohort{for_keys(keys, empty[1])} can be completed.",
      x = if (length(empty) > 1L) "Nor can any in {length(empty) - 1} more.",
      i = "A cohort needs its rates from age 15 to at least 24, which takes ten
           years of period rates."
    ))
  }
}

# Added to remainders, so that their ratios stay finite at the oldest ages.
completion_offset <- 0.005

completion_log_ratio <- function(actual, forecast) {
  log((actual + completion_offset) / (forecast + completion_offset))
}

# Errors differ between yearly and five-year tables, and within the second are
# larger at low fertility.
completion_kind <- function(rows) {
  high <- rows$observed + rows$remaining >= 3
  ifelse(rows$step < 3, "yearly", ifelse(high, "grouped_high", "grouped_low"))
}

# The `p` quantile of completion_log_ratio() for each row, interpolated in age
# and in normal scores from the errors that bench/cohort-completion.R found.
completion_quantile <- function(rows, method, p, errors) {
  quantile <- rep(NA_real_, nrow(rows))
  probabilities <- as.numeric(sub("^p", "", names(errors)[-(1:3)]))
  kinds <- completion_kind(rows)
  for (kind in unique(kinds[!is.na(kinds)])) {
    known <- errors[errors$method == method & errors$kind == kind, ]
    at_ages <- apply(known[-(1:3)], 1L, function(quantiles) {
      stats::approx(stats::qnorm(probabilities), quantiles, stats::qnorm(p),
                    rule = 2L)$y
    })
    alike <- which(kinds == kind)
    quantile[alike] <- stats::approx(known$cut_age, at_ages,
                                     rows$cut_age[alike], rule = 2L)$y
  }
  quantile
}

completion_intervals <- function(rows, method, level,
                                 errors = read_bundled("cohort_errors")) {
  tail <- (1 - level) / 2
  z <- stats::qnorm(tail, lower.tail = FALSE)
  open <- rows$cut_age < rows$end_age
  reach <- function(p, side) {
    change <- (rows$remaining + completion_offset) *
      expm1(completion_quantile(rows, method, p, errors))
    sqrt((open * pmax(side * change, 0))^2 + z^2 * rows$remaining_variance)
  }
  noise <- z^2 * rows$observed_variance
  rows$estimate <- rows$observed + rows$remaining
  below <- pmin(reach(tail, -1), rows$remaining)
  least <- rows$remaining - sqrt(below^2 + noise)
  rows$lower <- pmax(rows$observed + least, 0)
  rows$upper <- rows$estimate + sqrt(reach(1 - tail, 1)^2 + noise)
  rows
}

#' @rdname complete_cohorts
#' @exportS3Method ggplot2::autoplot fecundr_cohorts
autoplot.fecundr_cohorts <- function(object, language = NULL, ...) {
  check_no_dots(...)
  say <- translator(language)
  columns <- c("cohort", "observed", "estimate", "lower", "upper")
  check_table(object, columns, "object")
  groups <- group_rows(object, setdiff(carried_keys(object), "cohort"))
  points <- data.frame(
    schedule = schedule_factor(groups$keys, group_ids(groups)),
    lapply(rlang::set_names(columns), numeric_column, data = groups$data)
  )
  points <- first_panels(points[!is.na(points$observed), ])
  if (nrow(points) == 0L) {
    abort_fecundr("no_rows", c(
      "There is no cohort to plot.",
      i = "{.var status} says why none has its children so far."
    ))
  }
  done <- points[!is.na(points$estimate), ]
  series <- c(say("Completed", "Descendencia final"),
              say("Born so far", "Nacidos hasta ahora"))
  series <- factor(series, series)
  base_plot(points, ggplot2::aes(.data$cohort),
            x = say("Year of birth", "A\u00f1o de nacimiento"),
            y = say("Children per woman", "Hijos por mujer")) +
    ggplot2::geom_ribbon(ggplot2::aes(ymin = .data$lower, ymax = .data$upper),
                         done, fill = plot_colours[1L], alpha = 0.2) +
    ggplot2::geom_line(ggplot2::aes(y = .data$observed,
                                    colour = !!series[2L])) +
    ggplot2::geom_line(ggplot2::aes(y = .data$estimate, colour = !!series[1L]),
                       done) +
    ggplot2::geom_point(ggplot2::aes(y = .data$estimate, colour = !!series[1L]),
                        done, size = if (groups$n == 1L) 1.3 else 0.5) +
    ggplot2::scale_colour_manual(
      values = rlang::set_names(plot_colours[1:2], levels(series)), name = NULL
    ) +
    ggplot2::expand_limits(y = 0) +
    schedule_panels(groups$n, say)
}

#' @rdname complete_cohorts
#' @export
plot.fecundr_cohorts <- function(x, ...) {
  draw_plot(x, ...)
}
