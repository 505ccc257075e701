# What the plots of the family-building models share.

# Column `y` against column `x`, with a line for each value of the other keys.
family_line_plot <- function(table, x, y, say, x_label, y_label) {
  check_table(table, c(x, y), "object")
  keys <- setdiff(carried_keys(table), x)
  varying <- vapply(unclass(table)[keys], vctrs::vec_unique_count, 0L) > 1L
  groups <- group_rows(table, keys[varying], numeric_column(table, x))
  points <- plot_points(groups$keys, group_ids(groups), groups$data[[x]],
                        numeric_column(groups$data, y))
  whole <- all(points$x == round(points$x))
  schedule_plot(points, x = x_label, y = y_label) +
    list(
      if (anyDuplicated(points$schedule) > 0L) ggplot2::geom_line(),
      ggplot2::geom_point(size = point_size(groups$n)),
      if (whole) ggplot2::scale_x_continuous(breaks = family_whole_breaks),
      if (groups$n %in% 2:length(plot_colours)) {
        ggplot2::guides(
          colour = ggplot2::guide_legend(family_key_names(groups$by, say))
        )
      }
    )
}

family_whole_breaks <- function(limits) {
  unique(round(pretty(limits)))
}

# Keys that are bare numbers need a title in the legend.
family_key_names <- function(keys, say) {
  known <- c(
    marriage_age = say("Age at marriage", "Edad al casarse"),
    duration = say("Months married", "Meses de matrimonio"),
    interval = say("Interval in years", "Intervalo en a\u00f1os"),
    ages = axis_label("age", say)
  )
  toString(ifelse(keys %in% names(known), known[keys], keys))
}

family_parity_plot <- function(table, say) {
  family_line_plot(
    table, "parity", "probability", say,
    x_label = say("Live births", "Hijos nacidos vivos"),
    y_label = say("Share of women", "Proporci\u00f3n de mujeres")
  ) + ggplot2::expand_limits(y = 0)
}

# Several columns of one table against `x`, in a panel for each of its keys.
# `series` names the columns and gives their labels.
family_series_plot <- function(table, x, series, say, x_label, y_label) {
  rows <- result_rows(table, c(x, names(series)))
  rows$x <- rows[[x]]
  plot_series(rows, names(series), series, say, x_label, y_label)
}
