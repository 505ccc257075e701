# What all plots share: the theme, the keys in their data, and panels.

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

base_plot <- function(data, mapping, ..., say) {
  ggplot2::ggplot(with_keys(data), mapping) + theme_fecundr() +
    ggplot2::labs(...) +
    worded_axes(ggplot2::coord_cartesian(default = TRUE), say)
}

# Coordinates that write numbers as the language does. Set here and not in the
# scales, the marks outlast any scale that a method or a user adds.
worded_axes <- function(coord, say) {
  labels <- number_labels(say)
  ggplot2::ggproto(
    NULL, coord,
    setup_panel_params = function(self, scale_x, scale_y, params = list()) {
      for (scale in list(scale_x, scale_y)) {
        if (inherits(scale, "ScaleContinuousPosition") &&
              inherits(scale$labels, "waiver")) {
          scale$labels <- labels
        }
      }
      ggplot2::ggproto_parent(coord, self)$setup_panel_params(scale_x, scale_y,
                                                              params)
    }
  )
}

whole_breaks <- function(limits, n = 5) {
  unique(round(pretty(limits, n)))
}

# For a few named series, such as methods, mapped to colour or fill.
series_colours <- function(aesthetics = "colour") {
  ggplot2::scale_colour_manual(
    values = plot_colours, name = NULL, aesthetics = aesthetics
  )
}

# The schedule of each row, as a factor in the order of the keys. The levels
# hold the keys, because they outlast the subsetting and summing of rows.
schedule_factor <- function(keys, rows) {
  labels <- make.unique(key_labels(keys, names = FALSE), sep = " ")
  attr(labels, "keys") <- vctrs::new_data_frame(lapply(keys, unlabel),
                                                n = nrow(keys))
  structure(as.integer(rows), levels = labels, class = "factor")
}

# A row for each level of a schedule_factor(). After rbind(), only its labels
# are left to go by.
schedule_keys <- function(schedule) {
  labels <- levels(schedule)
  attr(labels, "keys", exact = TRUE) %||%
    data.frame(schedule = utils::type.convert(c(labels, character()),
                                              as.is = TRUE))
}

# Adds the keys of each row's `schedule`, so that users can facet by them.
with_keys <- function(data) {
  keys <- schedule_keys(data[["schedule"]])
  for (name in setdiff(names(keys), c(names(data), "schedule", "", NA))) {
    data[[name]] <- keys[[name]][as.integer(data$schedule)]
  }
  data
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
  with_keys(data[as.integer(data$schedule) <= most_panels, , drop = FALSE])
}

# Adds a sentence to a plot's caption, on a line of its own.
add_caption <- function(plot, text) {
  if (length(text) == 0L) {
    return(plot)
  }
  lines <- c(plot$labels$caption, text)
  plot + ggplot2::labs(caption = paste(lines, collapse = "\n"))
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

# The known values of `y`, ready for ggplot2, with any further columns in `...`.
plot_points <- function(keys, ids, x, y, ...) {
  points <- vctrs::data_frame(schedule = schedule_factor(keys, ids), x = x,
                              y = y, ...)
  with_keys(vctrs::vec_slice(points, is.finite(points$x) & is.finite(points$y)))
}

check_points <- function(points) {
  if (nrow(points) == 0L) {
    abort_fecundr("no_rows", "{.arg object} has no values to draw.")
  }
  points
}

# Markers shrink as schedules crowd the plot.
point_size <- function(n) {
  if (n <= length(plot_colours)) 1.6 else 0.5
}
