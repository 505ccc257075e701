#' Combine ages into groups
#'
#' Groups start at age 15 and every `width` years either side of it. A group at
#' either end that the data only partly cover keeps its true, narrower width.
#'
#' A group's rate is the mean of its rates, weighted by `exposure` where there
#' is one and by width otherwise; only the second keeps total fertility exactly.
#' Parities take the same weights. Counts and `Lx` are added, `cumulative` keeps
#' its last value (unless there is exposure to weight by, when it is left out),
#' and standard errors combine as if independent. One missing
#' value makes the group's value missing.
#'
#' @inheritParams as_schedule
#' @param data A schedule, or a data frame with its columns: see
#'   [as_schedule()].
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
  check_table(data)
  batch <- schedule_batch(
    data, by, need = if (!"parity" %in% names(data)) "rate",
    negative = admits_negatives(data)
  )
  data <- batch$data
  band <- floor((data$age - 15) / width + 1e-8)
  row <- which(data$age + data$width > 15 + (band + 1) * width + 1e-8)[1L]
  if (!is.na(row)) {
    abort_fecundr("straddling_ages", c(
      "Each interval must fall within one {width}-year group.",
      x = "The one {locate_row(batch, row)} crosses age
           {15 + (band[row] + 1) * width}.",
      i = "Choose another {.arg width}, or use {.fn split_ages} first."
    ))
  }
  ids <- group_ids(batch)
  offsets <- cpp_run_offsets(list(ids, band), nrow(data))
  keyed_schedule(batch$keys, combine_intervals(data, offsets), ids[offsets[-1]])
}

combine_intervals <- function(data, offsets) {
  total <- function(x) cpp_sum_runs(x, offsets)
  weight <- data[["exposure"]] %||% data$width
  unknown <- rep.int(is.na(total(weight)), diff(offsets))
  weight[unknown] <- data$width[unknown]
  weighted <- function(x) replace(x * weight, weight == 0, 0)
  per_weight <- function(x) replace(x / total(weight), total(weight) == 0, NA)
  shared <- weighted(data[["se_shared"]] %||% double(nrow(data)))
  columns <- intersect(schedule_columns, names(data))
  # Rates weighted by exposure no longer add up to the old cumulative values.
  if ("exposure" %in% columns) {
    columns <- setdiff(columns, "cumulative")
  }
  lapply(rlang::set_names(columns), function(name) {
    x <- data[[name]]
    switch(name,
      age = x[offsets[-length(offsets)] + 1L],
      cumulative = x[offsets[-1L]],
      rate = ,
      parity = per_weight(total(weighted(x))),
      se = per_weight(sqrt(
        total(weighted(x)^2 - shared^2) + total(shared)^2
      )),
      se_shared = per_weight(total(shared)),
      survival = total(x * data$width) / total(data$width),
      total(x)
    )
  })
}
