#' Parity progression ratios
#'
#' `parity_progression()` gives the share of women with at least \eqn{n} live
#' births who had another. If \eqn{W_n} women reached parity \eqn{n},
#' \deqn{a_n = W_{n+1} / W_n,}
#' and mean family size is \eqn{a_0 + a_0 a_1 + a_0 a_1 a_2 + \dots}
#'
#' `progression_by_age()` gives Henry's \eqn{a(x)}: the share of births at age
#' \eqn{x} that were followed by another, whatever their order. Twins are one
#' delivery here.
#'
#' Both describe women whose childbearing is over. In a survey, births after the
#' interview are unseen, so the ratios at high parities and late ages are too
#' low unless `min_age` is high. Sampling weights are used. With all-women
#' factors, the never-married women that they stand for count as childless.
#'
#' @inheritParams autoplot.fecundr_schedule
#' @param data A history from [birth_history()], or a result of
#'   [simulate()][simulate_barrett].
#'
#'   `parity_progression()` also takes a result of [expected_families()], or a
#'   data frame with `parity`: whole numbers, of which the last may be open, as
#'   in `"10+"`. Its column `women`, or else `probability`, gives the
#'   distribution; with neither, each row is one woman.
#' @param by Columns of the table, or of the women of a history or simulation,
#'   to group by. By default, the keys that the table carries.
#'   `progression_by_age()` also takes `"order"`, that of the birth.
#' @param min_age For a history, only women of at least this age at their
#'   interview are used. The default is 45.
#' @param width The width of the age groups, in whole years.
#' @param x,object The ratios to plot.
#' @return `parity_progression()` gives a data frame with the keys, `parity`,
#'   the `women` at that parity, those who `reached` it, and the `ratio` to the
#'   next, which is `NA` for an open parity. It stops at the highest parity
#'   reached. `progression_by_age()` gives the keys, `age`, `width`, `births`
#'   and `ratio`. They feed [henry_newlyweds()] and [henry_mothers()].
#' @inherit henry_mothers references
#' @family family building
#' @export
#' @examples
#' parity_progression(data.frame(parity = c(0:3, "4+"),
#'                               women = c(10, 15, 30, 25, 20)))
#'
#' families <- simulate(barrett_model(), nsim = 2000, seed = 1)
#' plot(parity_progression(families))
#' progression_by_age(families)
parity_progression <- function(data, by = NULL, min_age = NULL) {
  data <- progression_source(data, min_age)
  if (inherits(data, "fecundr_history")) {
    return(progression_of_history(data$women, by))
  }
  table <- if (is.data.frame(data)) data else data[["women"]] %||% data$parity
  check_table(table, "parity")
  by <- resolve_keys(table, by, c("parity", "women"))
  table <- plain_table(table)
  rows <- group_rows(table, character())
  parity <- progression_parities(rows)
  counted <- intersect(c("women", "probability"), names(table))[1L]
  weights <- if (!is.na(counted)) check_count(rows, counted)
  # An open parity takes in any higher ones of its group.
  groups <- row_groups(table, by)
  open_at <- rep(Inf, groups$n)
  open <- which(parity$open)
  open <- open[order(parity$value[open], decreasing = TRUE)]
  open_at[groups$id[open]] <- parity$value[open]
  table[["parity"]] <- pmin(parity$value, open_at[groups$id])
  progression_table(parity_counts(table, by, weights), open_at)
}

# The checked input. A history keeps only its older women, with their `parity`,
# and its births as the `mother`'s row, `order` and `age`.
progression_source <- function(data, min_age, births = FALSE) {
  check_class(
    data,
    c("data.frame", "fecundr_history", "fecundr_simulation",
      "fecundr_families"),
    "a data frame, a birth history, a simulation or expected families"
  )
  if (!inherits(data, "fecundr_history")) {
    if (!is.null(min_age)) {
      abort_argument("min_age", "left out, except for a birth history", min_age)
    }
    simulated <- inherits(data, "fecundr_simulation")
    return(if (simulated) checked_lives(data, births) else data)
  }
  min_age <- check_number(min_age %||% 45, min = 0, max = oldest_age,
                          arg = "min_age")
  parts <- history_parts(data, "data")
  women <- parts$women
  women[["parity"]] <- diff(parts$first_birth)
  older <- women$interview - women$born >= 12 * min_age
  if (!any(older)) {
    abort_fecundr("no_rows", c(
      "No woman was aged {min_age} or over at her interview.",
      i = "Lower {.arg min_age}, bearing in mind that younger women have not
           finished childbearing."
    ))
  }
  date <- parts$birth_date[rep(older, women$parity)]
  data$women <- women <- women[older, , drop = FALSE]
  mother <- rep(seq_len(nrow(women)), women$parity)
  data$births <- list(mother = mother, order = sequence(women$parity),
                      age = (date - women$born[mother]) / 12)
  data
}

# Simulated lives, checked: their `women` and, if asked for, their `births`. The
# simulator has the method.
checked_lives <- function(data, births) {
  UseMethod("checked_lives")
}

progression_of_history <- function(women, by) {
  if (is.character(by) && "order" %in% by) {
    abort_argument("by", "columns of the women", by,
                   "The ratios are already by birth order.")
  }
  table <- survey_keys(women, by, "women")
  by <- names(table)
  table[["parity"]] <- women$parity
  counts <- parity_counts(table, by, women$weight)
  if (!is.null(women[["all_women_factor"]])) {
    table[["parity"]] <- 0L
    single <- women$weight * (women[["all_women_factor"]] / 100 - 1)
    counts$women[1L, ] <- counts$women[1L, ] +
      parity_counts(table, by, single)$women
  }
  progression_table(counts, rep(Inf, ncol(counts$women)))
}

# As many as a simulated woman could have.
highest_parity <- 1500

progression_parities <- function(rows) {
  given <- rows$data[["parity"]]
  open <- logical(length(given))
  if (is_plain_column(given) && (is.character(given) || is.factor(given))) {
    given <- as.character(given)
    readable <- grepl("^ *[0-9]+ *[+]? *$", given, useBytes = TRUE)
    open <- readable & grepl("+", given, fixed = TRUE, useBytes = TRUE)
    value <- as.double(gsub("[ +]", "", replace(given, !readable, NA)))
  } else {
    value <- numeric_column(rows$data, "parity")
  }
  row <- which(!value %in% 0:highest_parity)[1L]
  if (!is.na(row)) {
    abort_fecundr("value", c(
      "{.var parity} must be a whole number of births, or a label such as
       {.val 10+}.",
      x = "It is {.val {given[row]}} in row {row}.",
      i = "Remove totals and women of unknown parity. Mean parities cannot give
           progression ratios."
    ))
  }
  list(value = value, open = open)
}

progression_table <- function(counts, open_at) {
  women <- counts$women
  empty <- which(colSums(women) == 0)[1L]
  if (!is.na(empty)) {
    abort_fecundr("value", c(
      "There are no women{for_keys(counts$keys, empty)}.",
      i = "Remove groups whose counts or weights are all zero."
    ))
  }
  ratios <- cpp_progression_ratios(women, nrow(women))
  parity <- as.vector(row(women)) - 1L
  group <- as.vector(col(women))
  ratios$ratio[parity >= open_at[group]] <- NA
  rows <- ratios$reached > 0
  columns <- c(list(parity = parity, women = as.vector(women)), ratios)
  keyed_table(counts$keys, lapply(columns, `[`, rows), group[rows],
              "fecundr_progression")
}

#' @rdname parity_progression
#' @export
progression_by_age <- function(data, by = NULL, width = 5, min_age = NULL) {
  check_class(data, c("fecundr_history", "fecundr_simulation"),
              "a birth history or a result of simulate()")
  width <- check_number(width, min = 1, max = 15, whole = TRUE)
  data <- progression_source(data, min_age, births = TRUE)
  simulated <- inherits(data, "fecundr_simulation")
  births <- vctrs::new_data_frame(data$births[c("mother", "order", "age")])
  births <- births[order(births$mother, births$order), ]
  births <- births[vctrs::vec_unique_loc(births[c("mother", "age")]), ]
  followed <- duplicated(births$mother, fromLast = TRUE)
  weight <- if (simulated) rep(1, nrow(data$women)) else data$women$weight
  weight <- weight[births$mother]
  if (sum(weight) == 0) {
    abort_fecundr("no_births", c(
      "These women have had no live births.",
      i = "{.fn parity_progression} describes childless women too."
    ))
  }
  keys <- vctrs::vec_slice(survey_keys(data$women, by, "ratio"), births$mother)
  if ("order" %in% by) {
    keys[["order"]] <- births$order
  }
  by <- names(keys)
  keys[["age"]] <- age_group_start(births$age, width)
  groups <- row_groups(keys, names(keys))
  total <- cell_sums(weight, groups$id, groups$n)
  rows <- which(total > 0)
  keyed_table(groups$keys, list(
    width = rep(width, length(rows)), births = total[rows],
    ratio = (cell_sums(weight * followed, groups$id, groups$n) /
               total)[rows]
  ), rows, "fecundr_progression", by)
}

#' @rdname parity_progression
#' @exportS3Method ggplot2::autoplot fecundr_progression
autoplot.fecundr_progression <- function(object, language = NULL, ...) {
  check_no_dots(...)
  say <- translator(language)
  by_parity <- "parity" %in% names(object)
  if (!by_parity) {
    check_table(object, c("age", "width"), "object")
    object$age <- plot_position(object, "rate")
  }
  keyed_line_plot(
    object, if (by_parity) "parity" else "age", "ratio", say,
    if (by_parity) say("Parity", "Paridez") else axis_label("age", say),
    say("Share who have another birth",
        "Proporci\u00f3n que tiene otro hijo")
  ) + ggplot2::expand_limits(y = c(0, 1))
}

#' @rdname parity_progression
#' @export
plot.fecundr_progression <- function(x, ...) {
  draw_plot(x, ...)
}
