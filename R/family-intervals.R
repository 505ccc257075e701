#' Birth intervals in a simulation, and the effect of truncation
#'
#' `birth_intervals()` summarises the closed intervals between live births.
#' `truncation_effect()` sets them beside the mean of renewal theory,
#' [perrin_sheps()], which supposes that every woman has endless time to close
#' an interval.
#'
#' Closed intervals are shorter than that, for two reasons. Women of high
#' fecundability contribute more of them (`selection`). And a long interval is
#' more likely to be cut off by sterility or the end age (`truncation`), above
#' all at high orders and late ages:
#' \deqn{mean = expected + selection + truncation.}
#' The split uses the renewal mean of each interval's own woman, at her own
#' fecundability and her age when it opened. So `selection` also holds the
#' effect of age on foetal loss, and `truncation` that of any decline in
#' fecundability.
#'
#' @inheritParams family_size
#' @param simulation A result of [simulate()][simulate_barrett] that kept its
#'   pregnancies. `truncation_effect()` needs a model without contraception.
#'   `birth_intervals()` also takes a history from [birth_history()]: see
#'   [interval_life_table()] for what it gives then.
#' @param by `"order"` (of the birth that closes the interval), `"age"` (the
#'   mother's), columns of the simulation's `women`, or several of these. `NULL`
#'   pools all intervals. The wait from marriage to the first birth is given
#'   only by `birth_intervals()`, as order 1, when `by` includes `"order"`.
#' @param width The width of the age groups, in whole years.
#' @param age_at Whether `"age"` is the mother's at the `"closing"` or at the
#'   `"opening"` of the interval.
#' @param x,object The result to plot, by order or by age. Cells of fewer than
#'   five intervals are not drawn, unless there are no others.
#' @return A data frame with the columns of `by` (`age` is the start of a group,
#'   and comes with `width`), the number of `intervals`, and their `mean`, `sd`
#'   and `se`, in the model's months. The standard error allows for the likeness
#'   of one woman's intervals, and is `NA` where all come from one woman.
#'
#'   `truncation_effect()` adds `expected` (the renewal mean of all women, at
#'   the model's reference age or the middle of the age group), `selection` and
#'   `truncation`.
#' @inherit barrett_model references
#' @family family building
#' @export
#' @examples
#' families <- simulate(barrett_model(), nsim = 5000, seed = 1)
#' birth_intervals(families, by = "age")
#' plot(truncation_effect(families))
birth_intervals <- function(simulation, by = "order", width = 5,
                            age_at = "closing") {
  if (!missing(simulation) && inherits(simulation, "fecundr_history")) {
    return(history_intervals(simulation, by, width, age_at))
  }
  simulation <- simulation_check(simulation, pregnancies = TRUE)
  spells <- interval_spells(simulation, by, width, age_at, first = TRUE)
  interval_table(spells, NULL, "fecundr_intervals")
}

#' @rdname birth_intervals
#' @export
truncation_effect <- function(simulation, by = "order", width = 5,
                              age_at = "closing") {
  simulation <- simulation_check(simulation, pregnancies = TRUE)
  by <- column_names(by, simulation$women)
  model <- simulation$model
  if (family_uses_contraception(model)) {
    abort_fecundr("contraception", c(
      "Renewal theory does not describe a model with contraception.",
      i = "Use {.fn birth_intervals}, or simulate without stopping or spacing."
    ))
  }
  spells <- interval_spells(simulation, by, width, age_at, first = FALSE)
  own <- cpp_perrin_sheps(
    family_settings(model), simulation$women$fecundability[spells$mother],
    double(), spells$opening
  )$mean
  ages <- if ("age" %in% by) {
    spells$keys[["age"]] + spells$width / 2
  } else {
    rep(model$reference_age, spells$n)
  }
  expected <- renewal_moments(model, model$fecundability, ages)$mean
  matched <- interval_means(spells, own)
  interval_table(spells, list(
    expected = expected, selection = matched - expected,
    truncation = interval_means(spells, spells$months) - matched
  ), "fecundr_renewal")
}

# The closed intervals, each with the `id` of its group.
interval_spells <- function(simulation, by, width, age_at, first) {
  width <- check_number(width, min = 1, max = 15, whole = TRUE)
  age_at <- check_choice(age_at, c("closing", "opening"))
  women <- plain_table(simulation$women)
  women[c("order", "age")] <- NA
  by <- resolve_keys(women, by, reserved = character())
  births <- simulation_births(simulation)
  births <- lapply(births, `[`, births$order > 1L | (first && "order" %in% by))
  if (length(births$order) == 0L) {
    abort_fecundr("no_births", c(
      "The simulation has no intervals between live births.",
      i = "Simulate more women, or check the model and the ages at marriage."
    ))
  }
  opening <- births$age - births$interval / simulation$model$months_per_year
  age <- if (age_at == "closing") births$age else opening
  keys <- vctrs::vec_slice(women[by], births$mother)
  keys[["order"]] <- births$order
  keys[["age"]] <- age_group_start(age, width)
  groups <- row_groups(keys, by)
  c(groups, list(
    count = tabulate(groups$id, groups$n), months = births$interval,
    opening = opening, mother = births$mother, width = width
  ))
}

interval_means <- function(spells, x) {
  cell_sums(x, spells$id, spells$n) / spells$count
}

# Women are independent, where their intervals are not.
interval_errors <- function(spells, mean) {
  pair <- vctrs::vec_group_id((spells$mother - 1) * spells$n + spells$id)
  gaps <- cell_sums(spells$months - mean[spells$id], pair, attr(pair, "n"))
  id <- spells$id[!duplicated(as.vector(pair))]
  women <- tabulate(id, spells$n)
  variance <- cell_sums(gaps^2, id, spells$n) * women / (women - 1)
  ifelse(women > 1L, sqrt(variance) / spells$count, NA_real_)
}

interval_table <- function(spells, more, class) {
  n <- spells$count
  mean <- interval_means(spells, spells$months)
  spread <- interval_means(spells, (spells$months - mean[spells$id])^2)
  sd <- ifelse(n > 1L, sqrt(spread * n / (n - 1)), NA_real_)
  keyed_table(spells$keys, c(
    if ("age" %in% names(spells$keys)) {
      list(width = rep(spells$width, spells$n))
    },
    list(intervals = n, mean = mean, sd = sd,
         se = interval_errors(spells, mean)),
    more
  ), class = class)
}

# The table to draw, with the column for the horizontal axis and its label.
interval_axis <- function(object, say) {
  check_table(object, c("intervals", "mean"), "object")
  x <- intersect(c("order", "age"), names(object))[1L]
  if (is.na(x)) {
    abort_fecundr("missing_column", c(
      "There is neither an order nor an age to plot against.",
      i = "Include {.val order} or {.val age} in {.arg by}."
    ))
  }
  if (any(object$intervals >= 5)) {
    object <- object[object$intervals >= 5, ]
  }
  if (x == "age") {
    object$age <- plot_position(check_table(object, "width", "object"), "rate")
  } else if ("age" %in% names(object)) {
    object$ages <- age_labels(object$age, object$width)
    attr(object, "keys") <- c(carried_keys(object), "ages")
  }
  list(
    table = object, x = x,
    x_label = switch(x, age = axis_label("age", say),
                     order = say("Birth order", "Orden de nacimiento")),
    y_label = say("Mean interval in months", "Intervalo medio en meses")
  )
}

#' @rdname birth_intervals
#' @exportS3Method ggplot2::autoplot fecundr_intervals
autoplot.fecundr_intervals <- function(object, language = NULL, ...) {
  check_no_dots(...)
  say <- translator(language)
  axis <- interval_axis(object, say)
  keyed_line_plot(axis$table, axis$x, "mean", say, axis$x_label, axis$y_label)
}

#' @rdname birth_intervals
#' @export
plot.fecundr_intervals <- function(x, ...) {
  draw_plot(x, ...)
}

#' @rdname birth_intervals
#' @exportS3Method ggplot2::autoplot fecundr_renewal
autoplot.fecundr_renewal <- function(object, language = NULL, ...) {
  check_no_dots(...)
  say <- translator(language)
  axis <- interval_axis(check_table(object, "truncation", "object"), say)
  axis$table$matched <- axis$table$mean - axis$table$truncation
  series <- c(
    mean = say("Simulated", "Simulado"),
    expected = say("Renewal, all women", "Renovaci\u00f3n, todas"),
    matched = say("Renewal, the same women", "Renovaci\u00f3n, las mismas")
  )
  family_series_plot(axis$table, axis$x, series, say, axis$x_label,
                     axis$y_label)
}

#' @rdname birth_intervals
#' @export
plot.fecundr_renewal <- function(x, ...) {
  draw_plot(x, ...)
}
