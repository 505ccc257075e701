#' Plot a decomposition
#'
#' Draws a result of [decompose_change()]. Two populations get a bar for each
#' factor's effect. A series gets a line for each, adding up its effects since
#' the first population. Contributions by age are stacked at each age, from the
#' first population to the last. Other keys get panels.
#'
#' @inheritParams autoplot.fecundr_schedule
#' @param x,object A result of [decompose_change()].
#' @inherit autoplot.fecundr_schedule return
#' @family reproduction
#' @exportS3Method ggplot2::autoplot fecundr_decomposition
#' @examples
#' change <- decompose_change(
#'   example_data("taiwan_1960_1970"),
#'   c("women_share", "married", "marital_rate"), between = "year"
#' )
#' plot(change)
autoplot.fecundr_decomposition <- function(object, language = NULL, ...) {
  check_no_dots(...)
  say <- translator(language)
  aged <- "age" %in% names(object)
  points <- result_points(object, "effect",
                          c("factor", "from", "to", if (aged) "age"))
  points$series <- factor(points$factor, unique(points$factor))
  steps <- vctrs::vec_unique_count(points[c("schedule", "from")])
  plot <- if (aged) {
    decomposition_by_age(points, say)
  } else if (steps > length(unique(points$schedule))) {
    decomposition_lines(points, say)
  } else {
    decomposition_bars(points, say)
  }
  plot + schedule_panels(nlevels(points$schedule), say) +
    ggplot2::labs(subtitle = decomposition_span(points, say))
}

#' @rdname autoplot.fecundr_decomposition
#' @export
plot.fecundr_decomposition <- function(x, ...) {
  draw_plot(x, ...)
}

# "From 1960 to 1970", if every panel runs between the same populations.
decomposition_span <- function(points, say) {
  first <- unique(points$from[!duplicated(points$schedule)])
  last <- unique(points$to[!duplicated(points$schedule, fromLast = TRUE)])
  if (length(first) == 1L && length(last) == 1L) {
    sprintf(say("From %s to %s", "De %s a %s"), format(first), format(last))
  }
}

effect_title <- function(say) {
  say("Effect on the rate", "Efecto sobre la tasa")
}

# Up to twelve factors need more colours than the usual eight.
factor_colours <- function(points, aesthetics) {
  if (nlevels(points$series) <= length(plot_colours)) {
    return(series_colours(aesthetics))
  }
  ggplot2::scale_colour_viridis_d(name = NULL, aesthetics = aesthetics)
}

decomposition_bars <- function(points, say) {
  totals <- stats::aggregate(effect ~ schedule, points, sum)
  rows <- rbind(points[names(totals)], totals)
  rows$schedule <- points$schedule[match(rows$schedule, points$schedule)]
  rows$total <- seq_len(nrow(rows)) > nrow(points)
  labels <- make.unique(c(levels(points$series), "Total"))
  place <- c(as.integer(points$series), rep(length(labels), nrow(totals)))
  rows$series <- factor(labels[place], rev(labels))
  mapping <- ggplot2::aes(.data$effect, .data$series, fill = .data$total)
  base_plot(first_panels(rows), mapping, x = effect_title(say), y = NULL,
            say = say) +
    ggplot2::geom_col(width = 0.6) +
    ggplot2::geom_vline(xintercept = 0) +
    ggplot2::scale_fill_manual(values = c(plot_colours[1L], "grey45"),
                               guide = "none")
}

decomposition_lines <- function(points, say) {
  start <- points[!duplicated(points[c("schedule", "series")]), ]
  start[c("to", "effect")] <- list(start$from, 0)
  points <- rbind(start, points)
  points$x <- points$to
  points$y <- stats::ave(points$effect, points$schedule, points$series,
                         FUN = cumsum)
  totals <- first_panels(stats::aggregate(y ~ x + schedule, points, sum))
  mapping <- ggplot2::aes(.data$x, .data$y)
  base_plot(first_panels(points), mapping, x = NULL,
            y = say("Effect since the start", "Efecto desde el inicio"),
            caption = say("Dashed: the whole change",
                          "A trazos: el cambio total"), say = say) +
    ggplot2::geom_hline(yintercept = 0, colour = "grey60") +
    ggplot2::geom_line(ggplot2::aes(colour = .data$series,
                                    group = .data$series)) +
    ggplot2::geom_line(ggplot2::aes(group = 1), totals, linetype = "dashed") +
    factor_colours(points, "colour")
}

decomposition_by_age <- function(points, say) {
  bars <- stats::aggregate(effect ~ age + series + schedule, points, sum)
  mapping <- ggplot2::aes(factor(.data$age), .data$effect, fill = .data$series)
  base_plot(first_panels(bars), mapping, x = axis_label("age", say),
            y = effect_title(say), say = say) +
    ggplot2::geom_col(width = 0.7) +
    ggplot2::geom_hline(yintercept = 0) +
    ggplot2::scale_x_discrete(
      guide = ggplot2::guide_axis(check.overlap = TRUE)
    ) +
    factor_colours(points, "fill")
}
