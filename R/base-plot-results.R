# What the plots of result tables share.

# A result's `columns` and `labels`, with the `schedule` of each row.
result_rows <- function(object, columns, labels = character()) {
  check_table(object, c(columns, labels), "object")
  batch <- group_rows(object, setdiff(carried_keys(object), columns))
  rows <- batch$data[c(columns, labels)]
  rows$schedule <- schedule_factor(batch$keys, group_ids(batch))
  rows
}

# Those of them that can be drawn.
result_points <- function(object, columns, labels = character()) {
  points <- result_rows(object, columns, labels)
  points[columns] <- lapply(columns, numeric_column, data = points)
  points <- points[stats::complete.cases(points), , drop = FALSE]
  if (nrow(points) == 0L) {
    abort_fecundr("no_rows", "{.arg object} has no values to draw.")
  }
  points
}

# One line for each schedule.
result_lines <- function(points, x, y, titles) {
  points[c("x", "y")] <- list(x, y)
  schedule_plot(points, x = titles[1L], y = titles[2L]) +
    ggplot2::geom_line() +
    ggplot2::expand_limits(y = 0)
}

# A panel for each schedule, with `x`, `y` and a `series` for the colour.
result_panels <- function(points, say, titles, scales = "fixed") {
  mapping <- ggplot2::aes(.data$x, .data$y, colour = .data$series)
  base_plot(first_panels(points), mapping, x = titles[1L], y = titles[2L]) +
    schedule_panels(nlevels(points$schedule), say, scales)
}

# Stacks the columns named in `series`, whose values are their labels.
stack_series <- function(points, series) {
  stacked <- vctrs::vec_rep(points, length(series))
  stacked$y <- unlist(points[names(series)], use.names = FALSE)
  stacked$series <- factor(rep(series, each = nrow(points)), levels = series)
  stacked
}

# Several columns against the column `x`, with a panel for each schedule.
plot_series <- function(rows, columns, labels, say, x, y) {
  rows[c("x", columns)] <- lapply(c("x", columns), numeric_column, data = rows)
  points <- stack_series(rows, rlang::set_names(labels, columns))
  points <- points[is.finite(points$x) & is.finite(points$y), ]
  if (nrow(points) == 0L) {
    abort_fecundr("no_rows", "{.arg object} has no values to draw.")
  }
  joined <- anyDuplicated(points[c("schedule", "series")]) > 0L
  result_panels(points, say, c(x, y)) +
    list(if (joined) ggplot2::geom_line(), ggplot2::geom_point(size = 1.2),
         series_colours())
}

# Points that are solid where the column `used` is true, and hollow elsewhere.
used_points <- function(label, say) {
  list(
    ggplot2::geom_point(
      ggplot2::aes(shape = as.character(.data$used)), size = 2.2, fill = "white"
    ),
    ggplot2::scale_shape_manual(
      name = NULL, values = c("TRUE" = 19, "FALSE" = 21),
      limits = c("TRUE", "FALSE"),
      labels = c(label, say("Left out", "Excluido"))
    )
  )
}

# Column `y` against column `x`, with a line for each value of the other keys.
keyed_line_plot <- function(table, x, y, say, x_label, y_label) {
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
      if (whole) ggplot2::scale_x_continuous(breaks = whole_breaks),
      if (groups$n %in% 2:length(plot_colours)) {
        ggplot2::guides(
          colour = ggplot2::guide_legend(key_titles(groups$by, say))
        )
      }
    )
}

whole_breaks <- function(limits) {
  unique(round(pretty(limits)))
}

# Keys that are bare numbers need a title in the legend.
key_titles <- function(keys, say) {
  known <- c(
    marriage_age = say("Age at marriage", "Edad al casarse"),
    duration = say("Months married", "Meses de matrimonio"),
    interval = say("Interval in years", "Intervalo en a\u00f1os"),
    ages = axis_label("age", say)
  )
  toString(ifelse(keys %in% names(known), known[keys], keys))
}
