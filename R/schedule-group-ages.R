#' Combine ages into groups
#'
#' Groups start at age 15 and every `width` years either side of it. A group at
#' either end that the data only partly cover keeps its true, narrower width.
#'
#' A group's rate is the mean of its rates, weighted by `exposure` where there
#' is one and by width otherwise; only the second keeps total fertility exactly.
#' Where rates have only two decimals, the counts beside them give a closer one.
#' Parities take the same weights. Counts and `Lx` are added, `cumulative` keeps
#' its last value (unless there is exposure to weight by, when it is left out),
#' and a group is `truncated` if any of its ages is. Of the standard errors, the
#' part `se_shared` adds linearly and the rest as if independent. One missing
#' value makes the group's value missing. Ages reached in the year make groups
#' that start half a year earlier.
#'
#' @inheritParams as_schedule
#' @param data A schedule, or anything that [as_schedule()] takes: a data frame
#'   with its columns, or a vector or matrix of rates.
#' @param width Width of the groups, in years.
#' @return A schedule with the keys and the columns listed in [as_schedule()].
#'   Other columns have no rule for combining, and are left out.
#' @inherit fertility_summary references
#' @family schedules
#' @export
#' @examples
#' group_ages(example_data("peru_1966"))
group_ages <- function(data, by = NULL, width = 5) {
  width <- check_number(width, min = 0.01, max = oldest_age)
  data <- schedule_table(data)
  batch <- schedule_batch(
    data, by, need = if (!"parity" %in% names(data)) "rate",
    negative = admits_negatives(data), whole = FALSE
  )
  groups <- cpp_age_groups(batch, width)
  if (groups$row > 0L) {
    abort_fecundr("straddling_ages", c(
      "Each interval must fall within one {width}-year group.",
      x = "The one {locate_row(batch, groups$row)} crosses age {groups$limit}.",
      i = "Choose another {.arg width}, or use {.fn split_ages} first."
    ))
  }
  keyed_schedule(batch$keys, combine_intervals(batch, groups$offsets),
                 groups$schedule)
}

combine_intervals <- function(batch, offsets) {
  data <- batch$data
  total <- function(x) cpp_sum_runs(x, offsets)
  weight <- data[["exposure"]] %||% data$width
  if (anyNA(weight)) {
    unknown <- rep.int(is.na(total(weight)), diff(offsets))
    weight[unknown] <- data$width[unknown]
  }
  mean_of <- function(x) cpp_mean_runs(x, weight, offsets)
  error_of <- function(se) cpp_mean_runs(se, weight, offsets, errors = TRUE)
  columns <- intersect(c(schedule_columns, count_columns, "truncated"),
                       names(data))
  # Rates weighted by exposure no longer add up to the old cumulative values.
  if ("exposure" %in% columns) {
    columns <- setdiff(columns, "cumulative")
  }
  shared <- data[["se_shared"]]
  lapply(rlang::set_names(columns), function(name) {
    x <- data[[name]]
    switch(name,
      age = x[offsets[-length(offsets)] + 1L],
      cumulative = x[offsets[-1L]],
      rate = unrounded_rate(mean_of(x), data, offsets),
      parity = ,
      se_shared = mean_of(x),
      se = if (is.null(shared)) {
        error_of(x)
      } else {
        sqrt(error_of(sqrt(x^2 - shared^2))^2 + mean_of(shared)^2)
      },
      survival = cpp_mean_runs(x, data$width, offsets),
      truncated = total(flag_column(batch, name)) > 0,
      total(numeric_column(data, name))
    )
  })
}
