#' Bongaarts and Feeney's tempo adjustment
#'
#' When births are being postponed, a year's total fertility understates how
#' many children women are having. For each birth order, the adjusted total is
#' `tfr / (1 - r)`, where `r` is the yearly change in that order's mean age at
#' birth. The orders are then added.
#'
#' `r` is the mean age in the next year of the data less that in the year
#' before, over the years between them. So the first and the last year have no
#' adjustment. Mean ages come from the rates, at the midpoints of the intervals.
#'
#' The method assumes that each order's schedule shifts without changing shape.
#' With all orders together it mistakes fewer high-order births for earlier
#' childbearing, so data with no `order` get a warning. The adjusted total is
#' noisy from year to year, and is no forecast of cohort fertility.
#'
#' @inheritParams fertility_summary
#' @param data Schedules with a numeric `year` and a birth `order`: numbers, or
#'   labels such as `"4+"`. Rates are births of that order per woman of any
#'   parity. Each population needs three years or more, with the same orders in
#'   each.
#' @param by The keys other than `year` and `order`.
#' @param by_order Give a row for each order, rather than their sum?
#' @return A data frame with the keys, `year`, `tfr`, `tfr_adjusted` and the
#'   `tempo_effect` (`tfr` less `tfr_adjusted`) in children per woman,
#'   `mean_age`, and a `status`, which is `"end_year"` for the first and last
#'   years. `by_order = TRUE` adds `order` and `age_change`, which is `r`. It
#'   [plots][autoplot.fecundr_tempo] both totals.
#' @references Bongaarts, J. and Feeney, G. (1998). On the quantum and tempo of
#'   fertility. *Population and Development Review* 24(2), 271-291.
#' @family model schedules and tempo
#' @export
#' @examples
#' rates <- example_data("tempo_by_order")
#' adjust_tempo(rates)
#' adjust_tempo(rates, by_order = TRUE)
adjust_tempo <- function(data, by = NULL, by_order = FALSE, partial = FALSE) {
  check_flag(by_order)
  check_flag(partial)
  check_table(data, "year")
  by <- setdiff(resolve_keys(data, by), c("year", "order"))
  ordered <- intersect("order", names(data))
  batch <- schedule_batch(data, c(by, "year", ordered))
  check_column(batch, "year", -1e6, 1e6, FALSE, "a year, as a number",
               "For a period of several years, give its middle.")
  orders <- tempo_by_order(batch, by, partial)
  check_birth_orders(batch, by)
  result <- if (by_order) orders else tempo_totals(orders, by)
  keys <- result$keys
  report_failures(
    replace(result$status, result$status == "end_year", "ok"), keys, "adjust",
    tempo_reasons, unit = "total"
  )
  keyed_table(keys, c(
    result[c("tfr", "tfr_adjusted")],
    list(tempo_effect = result$tfr - result$tfr_adjusted),
    result[c("mean_age", if (by_order) "age_change", "status")]
  ), class = "fecundr_tempo")
}

tempo_reasons <- c(
  too_few_years = "the change in mean age needs three years of data",
  no_neighbour = "the year before or after has no mean age for an order",
  too_fast = "a mean age rises by a year or more each year",
  missing_order = "an order that other years have is missing",
  partial_ages = paste(
    "the rates do not cover ages 15 to 49; if there are no births at other",
    "ages, use `partial = TRUE`"
  )
)

# The orders of each population must count every birth once.
check_birth_orders <- function(batch, by) {
  if (!"order" %in% batch$by) {
    return(warn_fecundr("all_orders", c(
      "There is no {.var order} column, so all births are adjusted together.",
      i = "A fall in high-order births then looks like earlier childbearing.
           Give rates by birth order if you can."
    )))
  }
  keys <- vctrs::vec_unique(batch$keys[c(by, "order")])
  label <- gsub("[[:space:]]", "", as.character(keys$order))
  bad <- !grepl("^[1-9][0-9]?([+p]|-[1-9][0-9]?)?$", label)
  if (any(bad)) {
    abort_fecundr("order", c(
      "{.var order} must hold birth orders from 1, or labels such as
       {.val 4+}.",
      x = "It holds {.val {label[bad][1]}}.",
      i = "Remove rows of totals, and share out births of unknown order."
    ))
  }
  from <- as.numeric(sub("[^0-9].*", "", label))
  to <- as.numeric(sub(".*-", "", sub(".*[+p]", "Inf", label)))
  sets <- group_rows(keys, by, from)
  reached <- replace(c(0, to[sets$rows])[seq_along(to)], first_rows(sets), 0)
  gap <- from[sets$rows] - reached - 1
  row <- c(which(gap < 0), which(gap > 0))[1L]
  if (!is.na(row)) {
    signal <- if (gap[row] < 0) abort_fecundr else warn_fecundr
    signal("order", c(
      if (gap[row] < 0) {
        "Birth orders overlap, so births would be counted twice."
      } else {
        "A birth order is absent, so the sum is not total fertility."
      },
      x = "See order {.val {label[sets$rows][row]}}{for_keys(sets$keys,
           group_ids(sets)[row])}.",
      i = "Use one set of orders in every year, such as 1, 2, 3 and 4+."
    ))
  }
}

# Columns with a row for each of the batch's schedules.
tempo_by_order <- function(batch, by, partial) {
  summary <- cpp_summarise(batch, batch_control("Summarising"))
  status <- summary$status
  status[status == "no_births" | (partial & status == "partial_ages")] <- "ok"
  tfr <- replace(summary$measures$total, status != "ok", NA)
  mean_age <- replace(summary$measures$mean_age, status != "ok", NA)
  year <- as.double(batch$keys$year)
  series <- group_rows(batch$keys, setdiff(batch$by, "year"), year)
  rows <- series$rows
  neighbour <- function(shifted, ends) {
    in_input_order(replace(shifted, ends, NA), series)
  }
  before <- neighbour(c(NA, rows[-length(rows)]), first_rows(series))
  after <- neighbour(c(rows[-1L], NA), last_rows(series))
  change <- (mean_age[after] - mean_age[before]) / (year[after] - year[before])
  years <- in_input_order(diff(series$offsets)[group_ids(series)], series)
  flag <- function(code, where) replace(status, status == "ok" & where, code)
  status <- flag("too_few_years", years < 3L)
  status <- flag("end_year", is.na(before) | is.na(after))
  # An order with no births has no mean age, and needs no adjustment.
  status <- flag("no_neighbour", is.na(change) & tfr > 0)
  status <- flag("too_fast", change >= 1 & tfr > 0)
  adjusted <- replace(tfr / (1 - change), tfr %in% 0, 0)
  list(
    keys = batch$keys, tfr = tfr, mean_age = mean_age, age_change = change,
    tfr_adjusted = replace(adjusted, status != "ok", NA), status = status
  )
}

tempo_totals <- function(orders, by) {
  # The schedules are already sorted by population and year.
  years <- group_rows(orders$keys, c(by, "year"))
  total <- function(x) cpp_sum_runs(x, years$offsets)
  status <- rep("ok", years$n)
  for (rows in list(orders$status == "end_year",
                    !orders$status %in% c("ok", "end_year"))) {
    status[group_ids(years)[rows]] <- orders$status[rows]
  }
  population <- group_ids(group_rows(orders$keys, by))
  series <- vctrs::vec_unique_loc(orders$keys[names(orders$keys) != "year"])
  expected <- tabulate(population[series])[population[first_rows(years)]]
  lacking <- diff(years$offsets) < expected
  status[lacking] <- "missing_order"
  tfr <- replace(total(orders$tfr), lacking, NA)
  aged <- total(replace(orders$tfr * orders$mean_age, orders$tfr %in% 0, 0))
  list(
    keys = years$keys, tfr = tfr,
    tfr_adjusted = replace(total(orders$tfr_adjusted), status != "ok", NA),
    mean_age = replace(aged / tfr, tfr %in% 0, NA), status = status
  )
}

#' Plot observed and tempo-adjusted total fertility
#'
#' Each population, or each of its birth orders, has a panel, up to twelve.
#'
#' @inheritParams autoplot.fecundr_schedule
#' @param x,object A result of [adjust_tempo()].
#' @inherit autoplot.fecundr_schedule return
#' @family model schedules and tempo
#' @exportS3Method ggplot2::autoplot fecundr_tempo
#' @examples
#' plot(adjust_tempo(example_data("tempo_by_order")))
autoplot.fecundr_tempo <- function(object, language = NULL, ...) {
  check_no_dots(...)
  say <- translator(language)
  rows <- result_rows(object, c("year", "tfr", "tfr_adjusted"))
  rows$x <- rows$year
  plot_series(
    rows, c("tfr", "tfr_adjusted"),
    c(say("Observed", "Observada"),
      say("Tempo-adjusted", "Ajustada por tempo")),
    say, x = axis_label("year", say),
    y = say("Children per woman", "Hijos por mujer")
  ) +
    ggplot2::scale_x_continuous(breaks = function(limits) {
      unique(round(pretty(limits, 4)))
    })
}

#' @rdname autoplot.fecundr_tempo
#' @export
plot.fecundr_tempo <- function(x, ...) {
  draw_plot(x, ...)
}
