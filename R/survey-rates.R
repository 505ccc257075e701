#' Age-specific fertility rates from birth histories
#'
#' `period_rates()` gives the rates of hypothetical cohorts, for a window before
#' the interview or for calendar years. `cohort_rates()` follows real cohorts of
#' women from age to age, up to the interview.
#'
#' A rate is the weighted sum of births over the weighted sum of woman-years.
#' The conventions are those of the Demographic and Health Surveys: a window of
#' 36 months runs from 36 months to 1 month before the interview, whose own
#' month never counts; age is `floor((month - month of birth) / 12)`; twins are
#' two births; women without children give exposure. Rates by birth order are
#' per woman of any parity, so they add up to the rate for all orders.
#'
#' A survey of women under 50 sees less and less of the older ages as it looks
#' back: [lexis_plot()] shows the triangle that is left. A period's ages without
#' exposure have a rate of `NA`, and a cohort's rows end at the last age that it
#' has reached.
#'
#' @param history A history from [birth_history()] or [dhs_history()].
#' @param by Names of columns of the table of women, for a schedule for each
#'   subgroup. `"order"` asks for rates by birth order.
#' @param window Length in months of the period before each woman's interview.
#' @param years Calendar years, for one schedule each, in place of `window`. The
#'   year of the survey is counted up to each woman's interview; later years are
#'   refused.
#' @param width Length in years of the age intervals.
#' @param ages Starts of the age intervals. By default they cover ages 15 to 49.
#' @param span Calendar years in each period, starting at each of `years`. In
#'   `cohort_rates()`, years of birth in each cohort, starting at multiples of
#'   `span`.
#' @param lag Months from the end of the window to the interview. With
#'   `window = 60`, `c(0, 60, 120)` gives 0-4, 5-9 and 10-14 years before.
#' @param max_order With `"order"` in `by`, the last birth order, which takes in
#'   all higher ones.
#' @param variance `"jackknife"` deletes one cluster at a time, ignoring strata,
#'   as DHS does. `"linearised"` is Taylor linearisation within strata. See
#'   [survey_tfr()].
#' @param single_cluster What linearisation does with a stratum of one cluster:
#'   `"error"` names it; `"adjust"` compares it with the mean of all clusters,
#'   which is cautious; `"certainty"` gives it no variance.
#' @param thin A cell with fewer unweighted woman-years than this is flagged.
#'   DHS reports withhold rates that rest on fewer than 125.
#' @return A schedule whose keys are `by` and, where they apply, `year`, `lag`,
#'   `cohort` (the first year of birth) and `order`. Its other columns are:
#'   * `age` and `width`;
#'   * `births` and `exposure` (woman-years), weighted; `rate`, in births per
#'     woman per year, and its design-based `se`, which is `NA` where one
#'     cluster holds all the exposure. A cell with no births has the error of
#'     one birth, `1 / unweighted_exposure`;
#'   * `unweighted_births` and `unweighted_exposure`;
#'   * `thin`, and `truncated` where the survey cannot have seen the whole cell,
#'     because it took no women old enough or the interview came first;
#'   * `se_shared`, the part of `se` that a schedule's ages have in common. The
#'     covariance of two rates is taken as the product of their values, which
#'     are scaled to give the total its design-based variance. They are in
#'     proportion to the rates, up to `se`; or, if the total varies less than
#'     independent ages would, in proportion to `se` and of mixed signs;
#'   * for cohorts, `born_from` and `born_to`, exact years: 1985 and 1990 for
#'     women born in 1985-89.
#'
#'   The attribute `"outside"` has each schedule's weighted births and exposure
#'   at other ages, such as under 15. Set `ages` to bring them in.
#' @inherit birth_history references
#' @family surveys
#' @export
#' @examples
#' survey <- dhs_history(example_data("simulated_survey"))
#' period_rates(survey)
#' plot(period_rates(survey, years = c(2000, 2005, 2010), span = 5))
#' period_rates(survey, by = "order", max_order = 3, window = 60)
#' plot(cohort_rates(survey, width = 5))
period_rates <- function(history, by = NULL, window = 36, years = NULL,
                         width = 5, ages = NULL, span = 1, lag = 0,
                         max_order = 5, variance = "jackknife",
                         single_cluster = "error", thin = 125) {
  parts <- history_parts(history)
  thin <- check_number(thin, min = 0)
  breaks <- survey_age_breaks(ages, width)
  periods <- survey_periods(parts$women, window, lag, years, span)
  counts <- survey_counts(
    parts, survey_keys(parts$women, by, names(periods$keys)), periods,
    survey_orders(by, max_order), breaks, variance, single_cluster
  )
  women <- parts$women
  # The age in months of the oldest woman when each period starts.
  origin <- if (periods$from_interview) women$interview else 0
  oldest <- periods$start + max(origin - women$born)
  unfinished <- !periods$from_interview &
    periods$start + periods$months > min(women$interview)
  reach <- ifelse(unfinished, -Inf, oldest + 1)
  survey_schedule(counts, breaks, reach[counts$period], thin)
}

#' @rdname period_rates
#' @export
cohort_rates <- function(history, by = NULL, width = 1, ages = NULL,
                         span = NULL, max_order = 5, variance = "jackknife",
                         single_cluster = "error", thin = 125) {
  parts <- history_parts(history)
  women <- parts$women
  thin <- check_number(thin, min = 0)
  breaks <- survey_age_breaks(ages, width)
  span <- check_number(span %||% min(ceiling(width[1L]), 100), min = 1,
                       max = 100, whole = TRUE, arg = "span")
  keys <- survey_keys(women, by, "cohort")
  keys$cohort <- as.integer(history_year(women$born) %/% span * span)
  lifetime <- list(start = -12 * oldest_age, months = 12 * oldest_age,
                   from_interview = TRUE)
  counts <- survey_counts(parts, keys, lifetime, survey_orders(by, max_order),
                          breaks, variance, single_cluster)
  groups <- counts$groups
  age <- (women$interview - women$born)[groups$rows]
  youngest <- age[order(group_ids(groups), age)][first_rows(groups)]
  born <- as.double(counts$keys$cohort)
  survey_schedule(counts, breaks, youngest[counts$group], thin, lived = TRUE,
                  more = list(born_from = born, born_to = born + span))
}

# `reach` is the age in months up to which each schedule is seen in full.
survey_schedule <- function(counts, breaks, reach, thin, lived = FALSE,
                            more = NULL) {
  schedules <- nrow(counts$keys)
  rows <- rep(seq_len(schedules), each = length(breaks) - 1L)
  columns <- c(
    list(age = rep(breaks[-length(breaks)] / 12, schedules),
         width = rep(diff(breaks) / 12, schedules)),
    counts$cells[names(counts$cells) != "se_shared"],
    list(thin = counts$cells$unweighted_exposure < thin,
         truncated = breaks[-1L] > reach[rows],
         se_shared = counts$cells$se_shared),
    lapply(more, `[`, rows)
  )
  if (lived) {
    seen <- columns$exposure > 0
    columns <- lapply(columns, `[`, seen)
    rows <- rows[seen]
  }
  outside <- counts$totals[c("outside_births", "outside_exposure")]
  structure(
    keyed_schedule(counts$keys, columns, rows),
    outside = keyed_table(counts$keys,
                          rlang::set_names(outside, c("births", "exposure")))
  )
}

#' Total and general fertility from a survey, with sampling errors
#'
#' Total fertility is five times the sum of the rates at ages 15-19 to 45-49, as
#' in [period_rates()]. The general fertility rate divides the births at those
#' ages by the woman-years lived at 15-44, as DHS does.
#'
#' The jackknife deletes each of the \eqn{k} clusters that hold women of the
#' subgroup in turn, and ignores strata. If that turns the estimate \eqn{t} into
#' \eqn{t_i}, the variance is
#' \eqn{\frac{k - 1}{k} \sum (t_i - t)^2}{(k - 1) / k sum((t_i - t)^2)}.
#'
#' Linearisation gives a cluster with births \eqn{b} and exposure \eqn{e} the
#' score \eqn{z = \sum 5 (b - f e) / E}{z = sum(5 (b - f e) / E)}, summed over
#' ages with rate \eqn{f} and total exposure \eqn{E}. The variance adds
#' \eqn{\frac{n}{n - 1} \sum (z - \bar z)^2}{n / (n - 1) sum((z - mean(z))^2)}
#' over strata, each with all its \eqn{n} clusters, whatever the subgroup. There
#' is no correction for a finite population.
#'
#' If some age group has no exposure there is no total: the status is
#' `"partial_ages"`, with a warning, or an error if only one total was asked
#' for. For a total over fewer ages, pass [period_rates()] with those `ages` to
#' [fertility_summary()].
#'
#' @inheritParams period_rates
#' @param level Coverage of the intervals, which are normal and stop at zero.
#' @return A data frame with the keys; `tfr` (children per woman), `se`, `lower`
#'   and `upper`; `gfr` (births per woman per year), `gfr_se`, `gfr_lower` and
#'   `gfr_upper`; the weighted `births` and `exposure` at 15-49, the same
#'   unweighted, the number of `clusters` and a `status`. The status is
#'   `"no_variance"` where there is a total but no error for it, because one
#'   cluster holds all the exposure of an age group.
#' @inherit birth_history references
#' @family surveys
#' @export
#' @examples
#' survey <- dhs_history(example_data("simulated_survey"))
#' survey_tfr(survey)
#' survey_tfr(survey, by = "area", variance = "linearised")
survey_tfr <- function(history, by = NULL, window = 36, years = NULL,
                       variance = "jackknife", level = 0.95, span = 1, lag = 0,
                       max_order = 5, single_cluster = "error") {
  parts <- history_parts(history)
  level <- check_number(level, above = 0, below = 1)
  periods <- survey_periods(parts$women, window, lag, years, span)
  counts <- survey_counts(
    parts, survey_keys(parts$women, by, names(periods$keys)), periods,
    survey_orders(by, max_order), survey_age_breaks(NULL, 5), variance,
    single_cluster
  )
  totals <- counts$totals
  z <- stats::qnorm((1 - level) / 2, lower.tail = FALSE)
  estimate <- function(value, se, names) {
    limits <- list(pmax(value - z * se, 0), value + z * se)
    rlang::set_names(c(list(value, se), limits), names)
  }
  status <- ifelse(is.na(totals$tfr), "partial_ages", "ok")
  report_failures(status, counts$keys, "total", c(partial_ages = paste(
    "some age group from 15 to 49 has no exposure;",
    "period_rates() shows which, and gives the other rates"
  )))
  status[status == "ok" & is.na(totals$se)] <- "no_variance"
  keyed_table(counts$keys, c(
    estimate(totals$tfr, totals$se, c("tfr", "se", "lower", "upper")),
    estimate(totals$gfr, totals$gfr_se,
             c("gfr", "gfr_se", "gfr_lower", "gfr_upper")),
    totals[c("births", "exposure", "unweighted_births", "unweighted_exposure",
             "clusters")],
    list(status = status)
  ))
}
