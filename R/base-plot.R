# What all plots share: the theme, and how many schedules are told apart.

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
