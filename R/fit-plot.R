#' Plot a fit
#'
#' @inheritParams autoplot.fecundr_schedule
#' @param x,object A fit.
#' @param type `"fit"` draws the data as points and the model as a line, on the
#'   scale that was fitted. `"rates"` does so for the rates, and `"residuals"`
#'   draws observed less fitted values. Some models add a diagnostic plot, which
#'   their help page names.
#' @return A ggplot. `plot()` draws it and returns it invisibly.
#' @family curves
#' @exportS3Method ggplot2::autoplot fecundr_fit
#' @examples
#' fit <- fit_gompertz(example_data("costa_rica_1963"))
#' plot(fit)
#' plot(fit, type = "rates", language = "es")
autoplot.fecundr_fit <- function(object, type = "fit", language = NULL, ...) {
  check_no_dots(...)
  check_choice(type, c("fit", "rates", "residuals", object$plots))
  say <- translator(language)
  switch(type,
    fit = plot_fit_curve(object, object$scale, say),
    rates = plot_fit_curve(object, "rate", say),
    residuals = plot_fit_residuals(object, say),
    fit_family(object)$plots[[type]](object, language)
  )
}

#' @rdname autoplot.fecundr_fit
#' @export
plot.fecundr_fit <- function(x, ...) {
  draw_plot(x, ...)
}

fit_points <- function(fit, y, scale = fit$scale) {
  batch <- fit$batch
  plot_points(batch$keys, group_ids(batch), plot_position(batch$data, scale), y)
}

# The model at single ages, where it has values of that kind there.
fit_line_points <- function(fit, scale) {
  if (scale == "parity" || isTRUE(fit$details$groups_only)) {
    return(fit_points(fit, fit$fitted))
  }
  curve <- predict(fit)
  ids <- rep(seq_len(fit$batch$n), each = nrow(curve) / fit$batch$n)
  plot_points(fit$batch$keys, ids, plot_position(curve, scale), curve[[scale]])
}

plot_fit_curve <- function(fit, scale, say) {
  observed <- if (scale == fit$scale) fit$observed else fit$batch$data[[scale]]
  points <- fit_points(fit, observed %||% NA_real_, scale)
  label <- fit$details[["y_label"]]
  schedule_plot(
    points, x = axis_label("age", say),
    y = if (is.null(label)) axis_label(scale, say) else say(label[1], label[2]),
    caption = say("Points: observed. Lines: fitted.",
                  "Puntos: valores observados. L\u00edneas: ajuste.")
  ) +
    ggplot2::geom_line(data = fit_line_points(fit, scale)) +
    ggplot2::geom_point(size = point_size(fit$batch$n)) +
    ggplot2::expand_limits(y = 0)
}

plot_fit_residuals <- function(fit, say) {
  schedule_plot(
    fit_points(fit, fit$observed - fit$fitted),
    x = axis_label("age", say),
    y = say("Observed less fitted", "Observado menos ajustado")
  ) +
    ggplot2::geom_hline(yintercept = 0, colour = "grey50") +
    ggplot2::geom_line() +
    ggplot2::geom_point(size = point_size(fit$batch$n))
}
