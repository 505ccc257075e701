#' Lexis diagram of a survey's rates
#'
#' Colours each cell of age and calendar time by its rate. Hypothetical cohorts
#' are the columns of the diagram, and real cohorts its diagonals: grey lines
#' follow the women born as round years began. A survey of women under 50 leaves
#' the upper left triangle empty, because the women who lived those ages were
#' too old to be interviewed. Thin cells are paler.
#' A cell that the interview cut short is drawn whole.
#'
#' @param data A history from [birth_history()] or [dhs_history()], which is
#'   drawn by single years of age and time, or a schedule with a `year` or a
#'   `cohort` column, such as one from [period_rates()] or [cohort_rates()].
#' @param by Other keys, each of whose values gets a panel.
#' @param x,object A history.
#' @inheritParams autoplot.fecundr_schedule
#' @return A ggplot. `plot()` draws it and returns it invisibly.
#' @inherit fertility_summary references
#' @family surveys
#' @export
#' @examples
#' survey <- dhs_history(example_data("simulated_survey"))
#' lexis_plot(survey)
#' lexis_plot(cohort_rates(survey, width = 5), language = "es")
lexis_plot <- function(data, by = NULL, language = NULL) {
  say <- translator(language)
  if (!missing(data) && inherits(data, "fecundr_history")) {
    women <- history_parts(data, "data")$women
    last <- history_year(max(women$interview) - 1L)
    first <- max(min(history_year(min(women$born)) + 15L, last), last - 200L)
    if (!is.null(women[["listed_from"]])) {
      listed <- history_year(max(women$listed_from) - 1L) + 1L
      first <- min(max(first, listed), last)
    }
    by <- column_names(by, women)
    data <- period_rates(data, by, years = first:last, width = 1, thin = 25)
  }
  batch <- timed_batch(data, by)
  cells <- check_points(lexis_cells(batch))
  panels <- nlevels(cells$schedule)
  mapping <- ggplot2::aes(.data$x, .data$y, group = .data$cell,
                          fill = .data$rate, alpha = .data$alpha)
  base_plot(first_panels(cells), mapping, x = axis_label("year", say),
            y = axis_label("age", say), fill = axis_label("rate", say),
            subtitle = say("Diagonals: cohorts", "Diagonales: cohortes"),
            say = say) +
    ggplot2::geom_polygon() +
    lexis_diagonals(first_panels(cells), labelled = panels <= 4L) +
    ggplot2::scale_alpha_identity() +
    lexis_colours(cells, say) +
    worded_axes(ggplot2::coord_fixed(clip = "off"), say) +
    ggplot2::theme(legend.key.width = ggplot2::unit(2, "lines")) +
    schedule_panels(panels, say)
}

# The life lines of women born as round years began, across the diagram. They
# have no keys, so every panel gets them.
lexis_diagonals <- function(cells, labelled) {
  years <- range(cells$x)
  ages <- range(cells$y)
  born <- whole_breaks(years - rev(ages), n = 8)
  lines <- data.frame(born = born, from = pmax(years[1L], born + ages[1L]),
                      to = pmin(years[2L], born + ages[2L]))
  lines <- lines[lines$from < lines$to, ]
  list(
    ggplot2::geom_segment(
      ggplot2::aes(.data$from, .data$from - .data$born, xend = .data$to,
                   yend = .data$to - .data$born),
      lines, inherit.aes = FALSE, colour = "grey65", linewidth = 0.3
    ),
    if (labelled) {
      ggplot2::geom_text(
        ggplot2::aes(.data$to, .data$to - .data$born, label = .data$born),
        lines, inherit.aes = FALSE, colour = "grey30", size = 2.5, angle = 45,
        hjust = -0.1, check_overlap = TRUE
      )
    }
  )
}

# The odd rate of a thin cell should not use up the scale.
lexis_colours <- function(cells, say) {
  solid <- cells$rate[cells$alpha == 1]
  top <- max(if (length(solid) > 0L) solid else cells$rate, 0.01)
  ggplot2::scale_fill_viridis_c(
    limits = c(0, top), oob = function(x, range) pmin(x, range[2L]),
    labels = number_labels(say)
  )
}

# The four corners of each cell: rectangles for periods, and parallelograms for
# cohorts.
lexis_cells <- function(batch) {
  data <- batch$data
  time <- data[[batch$time]]
  span <- if (all(time == time[1L])) 1 else min(diff(sort(unique(time))))
  if (batch$time == "cohort" &&
      all(c("born_from", "born_to") %in% names(data))) {
    from <- numeric_column(data, "born_from")
    to <- numeric_column(data, "born_to")
    span <- if (all(time == time[1L])) to[1L] - from[1L] else span
    time <- (from + to - span) / 2
  }
  rows <- rep(which(!is.na(data$rate)), each = 4L)
  corner <- function(pattern) rep_len(pattern, length(rows))
  y <- data$age[rows] + data$width[rows] * corner(c(0, 0, 1, 1))
  x <- time[rows] + span * corner(c(0, 1, 1, 0))
  thin <- if (is.logical(data[["thin"]])) data[["thin"]][rows] %in% TRUE
  data.frame(
    schedule = schedule_factor(batch$populations$keys,
                               batch$population[group_ids(batch)[rows]]),
    cell = rows, x = if (batch$time == "cohort") x + y else x, y = y,
    rate = data$rate[rows], alpha = replace(corner(1), thin, 0.45)
  )
}

#' @rdname lexis_plot
#' @exportS3Method ggplot2::autoplot fecundr_history
autoplot.fecundr_history <- function(object, by = NULL, language = NULL, ...) {
  check_no_dots(...)
  lexis_plot(object, by, language)
}

#' @rdname lexis_plot
#' @export
plot.fecundr_history <- function(x, ...) {
  draw_plot(x, ...)
}
