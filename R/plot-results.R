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
