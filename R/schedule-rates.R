# Derives a batch's rates, and words what the core finds wrong with them.

# In the order of RateFault in src/core/schedule/rates.h.
rate_faults <- c("falling", "no_exposure", "few_years", "above_one",
                 "cumulative", "counts")

settle_rates <- function(batch, negative) {
  derive <- !"rate" %in% names(batch$data) && has_rates(batch$data)
  found <- inspect_rates(batch, derive)
  if (derive) {
    batch$data <- set_column(batch$data, "rate", found$rate)
  }
  for (i in which(found$row > 0L)) {
    excused <- switch(rate_faults[i],
      falling = negative, counts = source_groups_agree(batch), FALSE
    )
    if (!excused) {
      report_rate_fault(rate_faults[i], batch, found$row[i], found$other[i])
    }
  }
  flag_impossible_input(batch, found$impossible)
}

inspect_rates <- function(batch, derive = FALSE) {
  cpp_settle_rates(batch, derive, plausible_limits$tfr[2L],
                   plausible_limits$parent_age)
}

# Splitting spreads a rate's rounding unevenly over single ages, so rates and
# counts are compared in the groups that they came from.
source_groups_agree <- function(batch) {
  data <- batch$data
  if (!is.double(data[["source_age"]])) {
    return(FALSE)
  }
  runs <- cpp_run_offsets(list(group_ids(batch), data$source_age), nrow(data))
  groups <- lapply(data[c("width", "births", "exposure")], cpp_sum_runs, runs)
  groups$age <- data$source_age[runs[-1L]]
  groups$rate <- cpp_mean_runs(data$rate, data$exposure, runs)
  found <- inspect_rates(
    list(data = groups, offsets = match(batch$offsets, runs) - 1L)
  )
  found$row[rate_faults == "counts"] == 0L
}

# `other` is the number that the one in `row` is at odds with.
report_rate_fault <- function(fault, batch, row, other) {
  rate <- batch$data[["rate"]]
  switch(fault,
    falling = abort_fecundr("falling_cumulative", c(
      "{.var cumulative} must not fall with age.",
      x = "It falls from {other} to {batch$data$cumulative[row]}
           {locate_row(batch, row)}.",
      i = "If these are rates or mean parities, name the column {.var rate}
           or {.var parity}."
    )),
    no_exposure = abort_fecundr("value", c(
      "{.var exposure} must be positive where there are births.",
      x = "It is 0 {locate_row(batch, row)}.",
      i = "Correct it, or use {.code NA} if it is unknown."
    )),
    few_years = abort_fecundr("unit", c(
      "{.var exposure} must be woman-years, on the scale of {.var births}.",
      x = "There are more births than woman-years{for_keys(batch$keys,
           findInterval(row - 1L, batch$offsets))}.",
      i = "If women are in thousands, multiply them by 1,000."
    )),
    above_one = abort_fecundr("unit", c(
      "{.var rate} must be births per woman per year.",
      x = "It is {format(rate[row])} {locate_row(batch, row)}.",
      i = "If these are rates per 1,000, use {.code as_schedule(per = 1000)}.",
      i = if (max(rate, na.rm = TRUE) < 3) {
        "If they cover five years, use {.code as_schedule(per = 5)}."
      }
    )),
    cumulative = abort_fecundr("disagreement", c(
      "{.var rate} and {.var cumulative} must tell the same story.",
      x = "They give rates of {format(rate[row])} and {format(other)}
           {locate_row(batch, row)}.",
      i = "Remove the column that is out of date."
    )),
    counts = warn_fecundr("stale_rate", c(
      "{.var rate} is used, but it is not {.var births} over {.var exposure}.",
      x = "They give {format(rate[row], digits = 4L)} and
           {format(other, digits = 4L)} {locate_row(batch, row)}.",
      i = "If you edited the counts, remove {.var rate}. If you edited the
           rate, remove {.var births}."
    ))
  )
}

# Warns once, and marks the keys so that no result of these schedules is "ok".
flag_impossible_input <- function(batch, impossible) {
  flagged <- !is.na(impossible$total) | !is.na(impossible$age)
  if (!any(flagged)) {
    return(batch)
  }
  first <- which(flagged)[1L]
  warn_fecundr("implausible", c(
    "{sum(flagged)} schedule{?s} {?has/have} values that no population could
     have.",
    if (is.na(impossible$age[first])) {
      c(x = "The rates{for_keys(batch$keys, first)} add up to
             {format(impossible$total[first], digits = 3L)} children.",
        i = "If each covers five years, use {.code as_schedule(per = 5)}.")
    } else {
      c(x = "There are births at age {impossible$age[first]}{
             for_keys(batch$keys, first)}.",
        i = "If {.var age} holds codes, replace them with ages, or with labels
             such as {.val 15-19}.")
    }
  ), affected = which(flagged))
  batch$keys <- record_fact(batch$keys, "implausible", flagged)
  batch
}

# A `mean` of rates printed to two decimals keeps their error but no longer
# looks rounded, so it would pass for stale. There the counts give the rate.
unrounded_rate <- function(mean, data, offsets) {
  if (!has_counts(data)) {
    return(mean)
  }
  total <- function(x) cpp_sum_runs(x, offsets)
  counted <- total(data$births) / total(data$exposure)
  gap <- abs(counted - mean)
  rows <- which(gap > 0.0005 & gap <= 0.005)
  if (length(rows) > 0L) {
    finer <- total(abs(data$rate - round(data$rate, 2L)))
    rows <- rows[finer[rows] < 1e-9]
  }
  replace(mean, rows, counted[rows])
}
