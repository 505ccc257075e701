# What the plots of the family-building models share.

family_parity_plot <- function(table, say) {
  keyed_line_plot(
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

#' @exportS3Method ggplot2::autoplot fecundr_barrett
autoplot.fecundr_barrett <- function(object, ...) {
  abort_fecundr("no_plot", c(
    "A model of family building has no plot of its own.",
    i = "Plot what it gives, as in {.code plot(simulate(model, 1000))}."
  ))
}

#' @exportS3Method ggplot2::autoplot fecundr_fermod
autoplot.fecundr_fermod <- autoplot.fecundr_barrett

#' @export
plot.fecundr_barrett <- function(x, ...) {
  draw_plot(x, ...)
}

#' @export
plot.fecundr_fermod <- function(x, ...) {
  draw_plot(x, ...)
}
