#' Plot a fertility table or its totals
#'
#' A table is drawn as the share of its women at each parity, age by age. Its
#' summary is drawn as the births of each order: against time if there are
#' several years or cohorts, and otherwise as bars. Each table or population has
#' a panel, up to twelve.
#'
#' @inheritParams autoplot.fecundr_schedule
#' @param x,object A result of [fertility_table()] or [parity_summary()].
#' @inherit autoplot.fecundr_schedule return
#' @family tables by parity
#' @exportS3Method ggplot2::autoplot fecundr_parity_table
#' @examples
#' tables <- fertility_table(example_data("czechia_by_parity"))
#' plot(subset(tables, year %in% c(1990, 2000)))
#' plot(parity_summary(tables), language = "es")
autoplot.fecundr_parity_table <- function(object, language = NULL, ...) {
  check_no_dots(...)
  say <- translator(language)
  points <- order_points(object, "age", "lx", shift = 1)
  mapping <- ggplot2::aes(.data$x, .data$y, fill = .data$series)
  base_plot(first_panels(points), mapping, x = axis_label("age", say),
            y = say("Share of women", "Proporci\u00f3n de mujeres"),
            say = say) +
    ggplot2::geom_area(stat = "identity") +
    order_colours(say("Children ever born", "Hijos nacidos vivos"), "fill") +
    schedule_panels(nlevels(points$schedule), say)
}

#' @rdname autoplot.fecundr_parity_table
#' @exportS3Method ggplot2::autoplot fecundr_parity_totals
autoplot.fecundr_parity_totals <- function(object, language = NULL, ...) {
  check_no_dots(...)
  say <- translator(language)
  check_table(object, "tfr", "object")
  children <- say("Children per woman", "Hijos por mujer")
  order <- say("Birth order", "Orden de nacimiento")
  ordered <- "order" %in% names(object)
  object$order <- object[["order"]] %||% "1+"
  time <- intersect(c("cohort", "year"), names(object))[1L]
  if (is.na(time) || !is.numeric(object[[time]]) ||
      vctrs::vec_unique_count(object[[time]]) == 1L) {
    points <- order_points(object, "tfr", "tfr")
    mapping <- ggplot2::aes(.data$series, .data$y)
    return(base_plot(first_panels(points), mapping, x = order, y = children,
                     say = say) +
             ggplot2::geom_col(fill = plot_colours[1L], width = 0.7) +
             schedule_panels(nlevels(points$schedule), say))
  }
  x <- if (time == "year") axis_label("year", say) else say("Cohort", "Cohorte")
  result_panels(order_points(object, time, "tfr"), say, c(x, children)) +
    ggplot2::geom_line(show.legend = ordered) +
    ggplot2::geom_point(size = 1.2, show.legend = ordered) +
    order_colours(order, "colour") +
    ggplot2::scale_x_continuous(breaks = whole_breaks) +
    ggplot2::expand_limits(y = 0)
}

# The points of columns `x` and `y`, with the order less `shift` as `series`.
order_points <- function(object, x, y, shift = 0) {
  check_table(object, "order", "object")
  by <- setdiff(carried_keys(object), "order")
  points <- result_points(new_table(object, by), unique(c(x, y)), "order")
  limits <- order_limits(points$order)
  label <- paste0(limits$from - shift, ifelse(limits$to == Inf, "+", ""))
  points$series <- factor(label, unique(label[order(limits$from)]))
  points[c("x", "y")] <- points[c(x, y)]
  points
}

order_colours <- function(name, aesthetics) {
  ggplot2::scale_colour_viridis_d(name = name, end = 0.9,
                                  aesthetics = aesthetics)
}

#' @rdname autoplot.fecundr_parity_table
#' @export
plot.fecundr_parity_table <- function(x, ...) {
  draw_plot(x, ...)
}

#' @rdname autoplot.fecundr_parity_table
#' @export
plot.fecundr_parity_totals <- function(x, ...) {
  draw_plot(x, ...)
}
