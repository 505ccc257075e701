#' Plot a schedule
#'
#' Draws each value at its interval's midpoint, or at its end for cumulative
#' fertility. Up to eight schedules get a colour each; more are drawn as
#' translucent lines.
#'
#' @inheritParams as_schedule
#' @param x,object The object to plot.
#' @param measure The column to draw: `"rate"`, `"cumulative"` or `"parity"`.
#'   By default, the first of them that the schedule has.
#' @param language `"en"` for English labels or `"es"` for Spanish. The default
#'   is `getOption("fecundr.language", "en")`.
#' @param ... `plot()` passes these to `autoplot()`.
#' @return A ggplot. `plot()` draws it and returns it invisibly.
#' @family schedules
#' @exportS3Method ggplot2::autoplot fecundr_schedule
#' @examples
#' plot(example_data("mexico_1973_1975"), language = "es")
autoplot.fecundr_schedule <- function(object, measure = NULL, by = NULL,
                                      language = NULL, ...) {
  check_no_dots(...)
  say <- translator(language)
  measure <- check_choice(
    measure %||% if (has_rates(object)) "rate" else "parity",
    c("rate", "cumulative", "parity"), arg = "measure"
  )
  batch <- schedule_batch(object, by, measure, "object", negative = TRUE)
  points <- plot_points(
    batch$keys, group_ids(batch), plot_position(batch$data, measure),
    batch$data[[measure]]
  )
  schedule_plot(points, x = axis_label("age", say),
                y = axis_label(measure, say)) +
    ggplot2::geom_line() +
    ggplot2::expand_limits(y = 0) +
    if (batch$n <= length(plot_colours)) ggplot2::geom_point(size = 1.3)
}

#' @rdname autoplot.fecundr_schedule
#' @export
plot.fecundr_schedule <- function(x, ...) {
  draw_plot(x, ...)
}
