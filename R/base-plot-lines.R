# A line for each schedule, with its intervals, alone or picked out from many.

# geom_line() checks each line in turn for missing values and for changes of
# colour, which takes most of its time. Ours have neither.
schedule_lines <- function(mapping = NULL, data = NULL, ...) {
  geom <- ggplot2::ggproto("GeomLine", ggplot2::GeomLine,
    handle_na = function(self, data, params) {
      if (!anyNA(data$x) && !anyNA(data$y)) {
        return(data)
      }
      ggplot2::ggproto_parent(ggplot2::GeomLine, self)$handle_na(data, params)
    },
    draw_panel = function(data, panel_params, coord) {
      lines_grob(ggplot2::coord_munch(coord, data, panel_params))
    }
  )
  ggplot2::layer(geom, "identity", data, mapping, "identity",
                 params = list(na.rm = FALSE, ...))
}

# `rows` are in order of their `group`.
lines_grob <- function(rows) {
  first <- which(!duplicated(rows$group))
  grid::polylineGrob(
    rows$x, rows$y, id.lengths = diff(c(first, nrow(rows) + 1L)),
    default.units = "native",
    gp = grid::gpar(
      col = ggplot2::alpha(rows$colour[first], rows$alpha[first]),
      lwd = rows$linewidth[first] * ggplot2::.pt, lty = rows$linetype[first],
      lineend = "butt"
    )
  )
}

# Draws plot_points(), and their `lower` and `upper` limits where lines are few
# enough. `interval` is the caption that says what those are.
line_plot <- function(points, say, x, y, highlight = NULL, interval = NULL) {
  others <- NULL
  if (!is.null(highlight)) {
    picked <- highlighted(schedule_keys(points$schedule), highlight)
    others <- vctrs::vec_slice(points, !picked[points$schedule])
    # Without its `schedule`, a line lies behind every panel of the chosen ones.
    names(others)[names(others) == "schedule"] <- ".line"
    points <- check_points(some_schedules(points, picked))
  }
  keys <- schedule_keys(points$schedule)
  lines <- point_roles(points)$lines
  few <- lines <= length(plot_colours)
  alone <- tabulate(points$schedule, nrow(keys))[points$schedule] == 1L
  marked <- few && nrow(keys) <= most_panels && nrow(points) <= 50 * nrow(keys)
  limited <- few && !is.null(interval) && any(has_limits(points))
  plot <- schedule_plot(
    points, x = x, y = y,
    subtitle = if (!is.null(highlight)) shared_keys_label(keys), say = say
  ) + list(
    if (NROW(others) > 0L) background_layers(others),
    if (!all(alone)) schedule_lines(linewidth = if (lines > 100) 0.25 else 0.5),
    if (marked) ggplot2::geom_point(size = 1.4),
    if (!marked && any(alone)) {
      ggplot2::geom_point(data = points[alone, ], size = point_size(lines))
    },
    if (limited) limit_layers(points, say, alone | (marked && lines == 1L))
  )
  add_caption(plot, c(
    if (limited) interval,
    if (NROW(others) > 0L) say("Grey: all the others.", "Gris: las dem\u00e1s.")
  ))
}

some_schedules <- function(points, picked) {
  keys <- vctrs::vec_slice(schedule_keys(points$schedule), picked)
  points <- vctrs::vec_slice(points, picked[points$schedule])
  points$schedule <- schedule_factor(keys, cumsum(picked)[points$schedule])
  points
}

background_layers <- function(others) {
  mapping <- ggplot2::aes(group = .data$.line, colour = NULL)
  schedule_lines(mapping, others, colour = "grey82", linewidth = 0.25)
}

has_limits <- function(points) {
  is.finite(points[["lower"]] + points[["upper"]])
}

# Bars on the rows that are `bars`, and bands around the rest: bars of several
# lines would hide one another.
limit_layers <- function(points, say, bars) {
  mapping <- ggplot2::aes(ymin = .data$lower, ymax = .data$upper)
  known <- has_limits(points)
  list(
    if (any(known & bars)) {
      ggplot2::geom_linerange(mapping, points[known & bars, ],
                              show.legend = FALSE)
    },
    if (any(known & !bars)) band_layer(points[known & !bars, ], say)
  )
}

# Bands from `lower` to `upper`, in the colours of a schedule_plot().
band_layer <- function(band, say) {
  roles <- point_roles(band)
  keys <- schedule_keys(band$schedule)[roles$colour]
  colours <- key_colours(keys, roles$lines, say)
  ggplot2::geom_ribbon(
    ggplot2::aes(ymin = .data$lower, ymax = .data$upper,
                 fill = !!schedule_lookup(colours$values)),
    data = band, colour = NA, alpha = 0.2, show.legend = FALSE
  )
}

# Normal 95% limits, within the values that `y` can take.
error_limits <- function(y, se, least = 0, most = Inf) {
  margin <- stats::qnorm(0.975) * se
  list(lower = pmax(y - margin, pmin(least, y)),
       upper = pmin(y + margin, pmax(most, y)))
}

error_caption <- function(say) {
  say("95% intervals, from the standard errors.",
      "Intervalos del 95%, seg\u00fan los errores est\u00e1ndar.")
}
