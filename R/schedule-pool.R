#' Add populations together
#'
#' Adds the births and the exposure of several schedules, age by age: regions
#' into a nation, or years into a period. The pooled rate is the mean of the
#' rates weighted by `exposure`, so a table of rates needs that column too.
#'
#' The schedules of one pool must have the same ages, and one missing value
#' makes the pool's value missing. Parities are weighted by `exposure`. Standard
#' errors combine as for separate samples; for parts of one survey, ask
#' [period_rates()] for the whole. Birth orders that have the same exposure are
#' births to the same women, who are counted once. A row of totals among the
#' parts is refused, as it would count everyone twice.
#'
#' @inheritParams group_ages
#' @param by Names of the keys to keep. The schedules are added over all other
#'   keys; by default, into one schedule.
#' @return A schedule with the keys in `by`, and those of `rate`, `births`,
#'   `exposure`, `se`, `parity` and `truncated` that the table has. Other
#'   columns have no rule for pooling, and are left out.
#' @inherit fertility_summary references
#' @family schedules
#' @export
#' @examples
#' regions <- data.frame(
#'   region = rep(c("north", "south"), each = 7),
#'   age = seq(15, 45, 5),
#'   births = c(60, 150, 140, 90, 40, 10, 1, 300, 640, 560, 390, 200, 60, 8),
#'   exposure = rep(c(1000, 3000), each = 7)
#' )
#' pool_schedules(regions)
pool_schedules <- function(data, by = NULL) {
  data <- schedule_table(data)
  by <- resolve_keys(data, column_names(by, data) %||% character())
  batch <- parts_batch(data, by)
  pools <- group_rows(batch$keys, by)
  pool <- integer(batch$n)
  pool[pools$rows] <- group_ids(pools)
  check_parts_agree(batch, pools$rows[first_rows(pools)][pool])
  cells <- group_rows(count_women_once(batch, by), c(by, "age"))
  keyed_schedule(cells$keys[by], pooled_columns(cells, by))
}

# The schedules to be added, told apart by every key that they need.
parts_batch <- function(data, by) {
  if (!"exposure" %in% names(data)) {
    abort_fecundr("missing_column", c(
      "Pooling needs {.var exposure}, to weight each population by its size.",
      x = "The columns are {.var {names(data)}}.",
      i = "Add the women at each age, or map them as in
           {.code as_schedule(exposure = \"women\")}."
    ))
  }
  check_table(data, "age")
  keys <- union(by, carried_keys(data))
  keys <- c(keys, distinguishing_columns(
    list(data = plain_table(data), by = keys), meaning_columns
  ))
  batch <- schedule_batch(data, keys, if (!"parity" %in% names(data)) "rate",
                          whole = FALSE)
  for (name in setdiff(keys, by)) {
    values <- unique(as.character(unlabel(batch$keys[[name]])))
    totals <- values[text_has(text_words(values), "^(", total_words, ")$")]
    if (length(totals) > 0L && length(values) > 1L) {
      abort_fecundr("keys", c(
        "Parts cannot be added to their own total.",
        x = "{.var {name}} has the value {.val {totals[1]}}.",
        i = "Remove those rows, or keep {.var {name}} in {.arg by}."
      ))
    }
  }
  batch
}

total_words <- paste0(
  "total( (nacional|pais|del pais|general|geral))?|all( \\w+)?|tod[ao]s|",
  "ensemble|na[ct]ional"
)

# `lead` is, for each schedule, the first one of its pool.
check_parts_agree <- function(batch, lead) {
  ids <- group_ids(batch)
  sizes <- diff(batch$offsets)
  shift <- (batch$offsets[lead] - batch$offsets[seq_len(batch$n)])[ids]
  differs <- function(x) ids[which(x != x[seq_along(x) + shift])]
  odd <- c(which(sizes != sizes[lead]), differs(batch$data$age),
           differs(batch$data$width))[1L]
  if (!is.na(odd)) {
    abort_fecundr("uneven_ages", c(
      "The schedules of one pool must have the same ages.",
      x = "Those{for_keys(batch$keys, odd)} differ from those{
           for_keys(batch$keys, lead[odd])}.",
      i = "Add the missing ages, or use {.fn group_ages} first."
    ))
  }
  for (name in intersect(meaning_columns, names(batch$data))) {
    odd <- differs(batch$data[[name]])[1L]
    if (!is.na(odd)) {
      abort_fecundr("value", c(
        "The schedules of one pool must count the same births.",
        x = "{.var {name}} differs{for_keys(batch$keys, odd)}.",
        i = "Add {.var {name}} to {.arg by}."
      ))
    }
  }
}

# Rates by birth order share their women, so each order takes its part of them.
count_women_once <- function(batch, by) {
  data <- batch$data
  pooled <- setdiff(batch$by, by)
  order <- pooled[column_roles(pooled, c(order = order_words)) == "order"]
  if (length(order) == 0L) {
    return(data)
  }
  cell <- vctrs::vec_group_id(data[c(setdiff(batch$by, order), "age")])
  women <- data$exposure[match(cell, cell)]
  if (any(abs(data$exposure - women) > 1e-9 * women, na.rm = TRUE)) {
    return(data)
  }
  orders <- tabulate(cell)[cell]
  years <- intersect(c("exposure", "unweighted_exposure"), names(data))
  rates <- intersect(c("rate", "se", "se_shared", "parity"), names(data))
  data[years] <- lapply(years, function(x) numeric_column(data, x) / orders)
  data[rates] <- lapply(data[rates], `*`, orders)
  data
}

order_words <- "(birth )?order|orden( de nacimiento)?|ordem|rang"

pooled_columns <- function(cells, by) {
  data <- cells$data
  total <- function(x) cpp_sum_runs(x, cells$offsets)
  mean_of <- function(x) cpp_mean_runs(x, data$exposure, cells$offsets)
  error_of <- function(se) {
    cpp_mean_runs(se, data$exposure, cells$offsets, errors = TRUE)
  }
  columns <- intersect(
    c(schedule_columns, count_columns, "truncated", meaning_columns),
    setdiff(names(data), c("cumulative", "Lx", "survival", by))
  )
  lapply(rlang::set_names(columns), function(name) {
    x <- data[[name]]
    switch(name,
      rate = unrounded_rate(mean_of(x), data, cells$offsets),
      parity = mean_of(x),
      se = error_of(x),
      # Exact where the parts' shared errors have one shape over age.
      se_shared = error_of(x) * ifelse(mean_of(x) < 0, -1, 1),
      truncated = total(flag_column(cells, name)) > 0,
      if (name %in% count_columns) {
        total(numeric_column(data, name))
      } else {
        x[first_rows(cells)]
      }
    )
  })
}
