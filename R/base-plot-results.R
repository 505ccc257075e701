# What the plots of result tables share.

# A result's `columns` and `labels`, with the `schedule` of each row.
result_rows <- function(object, columns, labels = character()) {
  check_table(object, c(columns, labels), "object")
  batch <- group_rows(object, setdiff(carried_keys(object), columns))
  rows <- batch$data[c(columns, labels)]
  rows$schedule <- schedule_factor(batch$keys, group_ids(batch))
  with_keys(rows)
}

# Those of them that can be drawn.
result_points <- function(object, columns, labels = character()) {
  points <- result_rows(object, columns, labels)
  points[columns] <- lapply(columns, numeric_column, data = points)
  known <- stats::complete.cases(points[c(columns, labels)])
  check_points(points[known, , drop = FALSE])
}

# One line for each schedule.
result_lines <- function(points, x, y, titles, say) {
  points[c("x", "y")] <- list(x, y)
  schedule_plot(points, x = titles[1L], y = titles[2L], say = say) +
    schedule_lines() +
    ggplot2::expand_limits(y = 0)
}

# A panel for each schedule, with `x`, `y` and a `series` for the colour.
result_panels <- function(points, say, titles, scales = "fixed") {
  mapping <- ggplot2::aes(.data$x, .data$y, colour = .data$series,
                          group = interaction(.data$series, .data$schedule))
  base_plot(first_panels(points), mapping, x = titles[1L], y = titles[2L],
            say = say) +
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
  points <- check_points(points[is.finite(points$x) & is.finite(points$y), ])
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
      labels = c(label, say("Left out", "Sin usar"))
    )
  )
}

# Column `y` against column `x`, with a line for each value of the other keys.
# A column `se` is the error of `y`.
keyed_line_plot <- function(table, x, y, say, x_label, y_label) {
  check_table(table, c(x, y), "object")
  groups <- group_rows(table, setdiff(carried_keys(table), x),
                       numeric_column(table, x))
  values <- numeric_column(groups$data, y)
  limits <- if ("se" %in% names(table)) {
    error_limits(values, numeric_column(groups$data, "se"),
                 most = if (y == "ratio") 1 else Inf)
  }
  points <- plot_points(groups$keys, group_ids(groups), groups$data[[x]],
                        values, !!!limits)
  line_plot(points, say, x_label, y_label, interval = error_caption(say)) +
    whole_axis(points$x)
}

# Whole numbers along x, and fewer of them where panels are narrow.
whole_axis <- function(x, narrow = FALSE) {
  if (all(x == round(x))) {
    ggplot2::scale_x_continuous(breaks = function(limits) {
      whole_breaks(limits, if (narrow) 3 else 5)
    })
  }
}
