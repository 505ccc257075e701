# The checked schedules that every method starts from. See group_rows() for the
# result. `need` lists the columns that must be there; "rate" may be derived.
# `negative` admits the negative rates that some graduations return.
schedule_batch <- function(data, by = NULL, need = "rate", arg = "data",
                           negative = FALSE, age_type = NULL,
                           whole = TRUE) {
  data <- schedule_table(data, arg)
  check_table(data, c("age", setdiff(need, "rate")), arg)
  if ("rate" %in% need && !has_rates(data)) {
    abort_no_rates(data, arg)
  }
  batch <- age_batch(data, by, arg)
  signed <- c("se_shared",
              if (negative) c("rate", "cumulative", "parity", "births"))
  for (name in intersect(measure_columns, names(data))) {
    least <- if (name %in% signed) -Inf else 0
    batch$data[[name]] <- check_column(batch, name, least)
  }
  batch$data[["se_shared"]] <- settle_shared_errors(batch)
  check_children(batch, negative)
  batch <- convert_ages(batch, age_type, data)
  if (has_rates(data)) {
    batch$data[["rate"]] <- settle_rates(batch)
  }
  batch
}

schedule_table <- function(data, arg = "data") {
  check_table(data, arg = arg)
}

# `se_shared` is a part of `se`, so it goes when `se` is removed or outgrown.
settle_shared_errors <- function(batch) {
  shared <- batch$data[["se_shared"]]
  se <- batch$data[["se"]]
  if (is.null(shared) || is.null(se)) {
    return(NULL)
  }
  row <- which(abs(shared) > se * (1 + 1e-6))[1L]
  if (!is.na(row)) {
    warn_fecundr("se_shared", c(
      "{.var se_shared} cannot be larger than {.var se}, so it is left out.",
      x = "They are {format(shared[row])} and {format(se[row])}
           {locate_row(batch, row)}.",
      i = "If you rescaled {.var se}, rescale {.var se_shared} with it."
    ))
    return(NULL)
  }
  replace(pmax(pmin(shared, se), -se), is.na(shared) & !is.na(se), 0)
}

has_counts <- function(data) {
  all(c("births", "exposure") %in% names(data))
}

has_rates <- function(data) {
  any(c("rate", "cumulative") %in% names(data)) || has_counts(data)
}

abort_no_rates <- function(data, arg) {
  abort_fecundr("missing_column", c(
    "{.arg {arg}} needs {.var rate}, or {.var births} and
     {.var exposure}, or {.var cumulative}.",
    x = "Its columns are {.var {names(data)}}.",
    i = "Map other names as in {.code as_schedule(rate = \"asfr\")}."
  ))
}

most_children <- 30

check_children <- function(batch, negative) {
  for (name in intersect(c("cumulative", "parity"), names(batch$data))) {
    check_unit(
      batch, name, most_children, "children per woman",
      paste0("If these are per 1,000 women, use `as_schedule(per = c(", name,
             " = 1000))`.")
    )
  }
  cumulative <- batch$data[["cumulative"]]
  if (is.null(cumulative) || negative) {
    return(invisible())
  }
  known <- which(!is.na(cumulative))
  falls <- which(
    diff(cumulative[known]) < -1e-12 & diff(group_ids(batch)[known]) == 0L
  )
  if (length(falls) > 0L) {
    abort_fecundr("falling_cumulative", c(
      "{.var cumulative} must not fall with age.",
      x = "It falls from {cumulative[known[falls[1]]]} to
           {cumulative[known[falls[1] + 1]]}
           {locate_row(batch, known[falls[1] + 1])}.",
      i = "If these are rates or mean parities, name the column {.var rate}
           or {.var parity}."
    ))
  }
}

settle_rates <- function(batch) {
  data <- batch$data
  rate <- data[["rate"]]
  counted <- if (has_counts(data)) rates_from_counts(batch)
  cumulated <- if ("cumulative" %in% names(data)) rates_from_cumulative(batch)
  if (is.null(rate) && is.null(counted)) {
    return(cumulated)
  }
  rate <- rate %||% counted
  # One birth in a few woman-months is a rate above 1, and no mistake.
  unexplained <- rate
  if (!is.null(counted)) {
    unexplained[which(rate <= 3 * counted)] <- NA
  }
  check_unit(
    batch, "rate", 1, "births per woman per year",
    c(
      "If these are rates per 1,000, use `as_schedule(per = 1000)`.",
      if (max(rate, 0, na.rm = TRUE) < 3) {
        "If they cover five years, use `as_schedule(per = 5)`."
      }
    ),
    x = unexplained
  )
  if (!is.null(cumulated)) {
    check_agreement(batch, rate, cumulated)
  }
  rate
}

rates_from_counts <- function(batch) {
  births <- batch$data[["births"]]
  exposure <- batch$data[["exposure"]]
  row <- which(exposure == 0 & births > 0)[1L]
  if (!is.na(row)) {
    abort_fecundr("value", c(
      "{.var exposure} must be positive where there are births.",
      x = "It is 0 {locate_row(batch, row)}.",
      i = "Correct it, or use {.code NA} if it is unknown."
    ))
  }
  rate <- births / exposure
  known <- !is.na(rate)
  total <- function(x) cpp_sum_runs(replace(x, !known, 0), batch$offsets)
  group <- which(total(births) > pmax(total(exposure), 10))[1L]
  if (!is.na(group)) {
    abort_fecundr("unit", c(
      "{.var exposure} must be woman-years, on the scale of {.var births}.",
      x = "There are more births than woman-years{for_keys(batch$keys,
           group)}.",
      i = "If women are in thousands, multiply them by 1,000."
    ))
  }
  replace(rate, !known, NA)
}

# A first value that starts after age 15 holds earlier births too, so it gives
# no rate.
rates_from_cumulative <- function(batch) {
  cumulative <- batch$data[["cumulative"]]
  first <- first_rows(batch)
  before <- c(NA, cumulative[-length(cumulative)])
  before[first] <- ifelse(
    batch$data[["age"]][first] <= 15 | cumulative[first] == 0, 0, NA
  )
  rate <- (cumulative - before) / batch$data[["width"]]
  replace(rate, which(abs(rate) < 1e-12), 0)
}

# Catches a rate that was edited while its cumulative values were not.
check_agreement <- function(batch, rate, cumulated) {
  gap <- abs(rate - cumulated) * batch$data[["width"]]
  gap[first_rows(batch)] <- 0
  row <- cpp_first_outside(gap, 0, 0.011, TRUE)
  if (row > 0L) {
    abort_fecundr("disagreement", c(
      "{.var rate} and {.var cumulative} must tell the same story.",
      x = "They give rates of {format(rate[row])} and {format(cumulated[row])}
           {locate_row(batch, row)}.",
      i = "Remove the column that is out of date."
    ))
  }
}

# A batch of schedules whose last key is its `time`, "year" or "cohort". The
# other keys tell `populations` apart; `population` is that of each schedule.
timed_batch <- function(data, by) {
  data <- schedule_table(data)
  time <- intersect(c("year", "cohort"), names(data))[1L]
  if (is.na(time)) {
    abort_fecundr("missing_column", c(
      "{.arg data} needs a {.var year} or a {.var cohort} column.",
      x = "Its columns are {.var {names(data)}}.",
      i = "From a survey, use {.code period_rates(years = )}."
    ))
  }
  by <- setdiff(resolve_keys(data, by), c("year", "cohort"))
  batch <- schedule_batch(data, c(by, time))
  batch$data[[time]] <- check_column(
    batch, time, min = -3000, max = 3000, missing = FALSE,
    expected = "a calendar year", hint = "For a period, give its first year."
  )
  populations <- group_rows(batch$keys, by)
  c(batch, list(time = time, populations = populations,
                population = group_ids(populations)))
}
