# What all plots share: the language, the theme, and how many schedules are
# told apart.

# Returns a function that picks from a pair of labels: say("Age", "Edad").
translator <- function(language = NULL) {
  language <- check_choice(
    language %||% getOption("fecundr.language", "en"), c("en", "es"),
    arg = "language"
  )
  function(english, spanish) if (language == "es") spanish else english
}

axis_label <- function(column, say) {
  switch(column,
    age = say("Age", "Edad"),
    year = say("Year", "A\u00f1o"),
    rate = say("Births per woman per year",
               "Nacimientos por mujer al a\u00f1o"),
    cumulative = say("Cumulative children per woman",
                     "Hijos acumulados por mujer"),
    parity = say("Mean children ever born", "Paridez media")
  )
}

# Okabe and Ito's colours, which colour-blind readers can tell apart.
plot_colours <- c(
  "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000",
  "#999999"
)
most_panels <- 12L

theme_fecundr <- function() {
  ggplot2::theme_minimal(base_size = 11) +
    ggplot2::theme(
      panel.grid.minor = ggplot2::element_blank(),
      panel.spacing = ggplot2::unit(1, "lines"),
      plot.background = ggplot2::element_rect(fill = "white", colour = NA),
      plot.title.position = "plot",
      plot.caption = ggplot2::element_text(colour = "grey35"),
      legend.position = "bottom"
    )
}

base_plot <- function(data, mapping, ...) {
  ggplot2::ggplot(data, mapping) + theme_fecundr() + ggplot2::labs(...)
}

# For a few named series, such as methods, mapped to colour or fill.
series_colours <- function(aesthetics = "colour") {
  ggplot2::scale_colour_manual(
    values = plot_colours, name = NULL, aesthetics = aesthetics
  )
}

# The schedule of each row, as a factor in the order of the keys.
schedule_factor <- function(keys, rows) {
  labels <- make.unique(key_labels(keys, names = FALSE), sep = " ")
  factor(labels[rows], levels = labels)
}

# For a plot with colour mapped to a schedule_factor() of `n` levels: a legend
# while the colours last, and then one translucent colour for all.
schedule_colours <- function(n, aesthetics = "colour") {
  few <- n <= length(plot_colours)
  faint <- ggplot2::alpha(plot_colours[1L], max(0.15, 2 / sqrt(n)))
  ggplot2::scale_colour_manual(
    values = if (few) plot_colours else rep(faint, n), name = NULL,
    aesthetics = aesthetics, guide = if (few && n > 1L) "legend" else "none"
  )
}

# For plots that need a panel for each schedule: keeps the first few, from a
# column named `schedule`, and says so. Add the result to the plot.
schedule_panels <- function(n, say, scales = "fixed") {
  list(
    if (n > 1L) ggplot2::facet_wrap("schedule", scales = scales),
    if (n > most_panels) {
      ggplot2::labs(caption = sprintf(
        say("The first %d of %d schedules.", "Las primeras %d de %d series."),
        most_panels, n
      ))
    }
  )
}

first_panels <- function(data) {
  data[as.integer(data$schedule) <= most_panels, , drop = FALSE]
}

# plot() for everything that has an autoplot() method.
draw_plot <- function(x, ...) {
  plot <- ggplot2::autoplot(x, ...)
  print(plot)
  invisible(plot)
}

# Where on the age axis a value belongs.
plot_position <- function(data, scale) {
  data$age + data$width * if (scale == "cumulative") 1 else 0.5
}

# The known values of `y`, ready for ggplot2.
plot_points <- function(keys, ids, x, y) {
  points <- data.frame(schedule = schedule_factor(keys, ids), x = x, y = y)
  points[is.finite(x) & is.finite(y), , drop = FALSE]
}

# Lines or points to be added, with one colour for each schedule.
schedule_plot <- function(points, ...) {
  mapping <- ggplot2::aes(.data$x, .data$y, colour = .data$schedule)
  base_plot(points, mapping, ...) + schedule_colours(nlevels(points$schedule))
}

# Markers shrink as schedules crowd the plot.
point_size <- function(n) {
  if (n <= length(plot_colours)) 1.6 else 0.5
}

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
