# What the plots of a method's working share.

# The `columns` of a result, with its keys as the factor `schedule`. Keys named
# in `columns` vary within a schedule.
result_rows <- function(object, columns) {
  check_table(object, columns, "object")
  batch <- group_rows(object, setdiff(carried_keys(object), columns))
  rows <- batch$data[columns]
  rows$schedule <- schedule_factor(batch$keys, group_ids(batch))
  rows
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

# Two columns against the column `x`, with a panel for each schedule.
plot_series_pair <- function(rows, columns, labels, say, ...) {
  points <- data.frame(
    schedule = rows$schedule, x = rows$x,
    y = unlist(rows[columns], use.names = FALSE),
    series = factor(rep(labels, each = nrow(rows)), labels)
  )
  points <- first_panels(points[!is.na(points$y), ])
  base_plot(points, ggplot2::aes(.data$x, .data$y, colour = .data$series),
            ...) +
    ggplot2::geom_line() +
    ggplot2::geom_point(size = 1.1) +
    series_colours() +
    schedule_panels(nlevels(rows$schedule), say)
}
