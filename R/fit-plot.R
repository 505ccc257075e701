#' Plot a fit
#'
#' Draws the data with the fitted model, or the residuals. Schedules are told
#' apart as in [autoplot.fecundr_schedule()].
#'
#' @inheritParams autoplot.fecundr_schedule
#' @param x,object A fit.
#' @param type `"fit"` draws the data as points and the model as a line, on the
#'   scale that was fitted. `"rates"` does so for the rates, and `"residuals"`
#'   draws observed less fitted values. Some models add a diagnostic plot, which
#'   their help page names.
#' @param level The level of the band around the line, or `NULL` for no band. It
#'   is drawn for up to eight schedules, where the fit has
#'   [errors][fit_inference].
#' @return A ggplot. `plot()` draws it and returns it invisibly.
#' @family curves
#' @exportS3Method ggplot2::autoplot fecundr_fit
#' @examples
#' fit <- fit_gompertz(example_data("costa_rica_1963"))
#' plot(fit)
#' plot(fit, type = "rates", language = "es")
autoplot.fecundr_fit <- function(object, type = "fit", language = NULL, ...,
                                 level = 0.95) {
  check_no_dots(...)
  if (!is.null(level)) {
    level <- check_level(level)
  }
  check_choice(type, c("fit", "rates", "residuals", object$plots))
  say <- translator(language)
  switch(type,
    fit = plot_fit_curve(object, object$scale, say, level),
    rates = plot_fit_curve(object, "rate", say, level),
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

# The model is drawn at single ages, where it has values of that kind there.
drawn_by_groups <- function(fit, scale) {
  scale == "parity" || isTRUE(fit$details$groups_only)
}

fit_line_points <- function(fit, scale) {
  if (drawn_by_groups(fit, scale)) {
    return(fit_points(fit, fit$fitted))
  }
  rows <- prediction_rows(fit)
  plot_points(fit$batch$keys, rows$id, plot_position(rows, scale),
              predict_at(fit, rows)[[scale]])
}

# The line's `lower` and `upper` limits, or NULL.
fit_band_points <- function(fit, scale, level) {
  if (is.null(level) || fit$batch$n > length(plot_colours)) {
    return(NULL)
  }
  fit <- tryCatch(with_inference(fit),
                  fecundr_error_saved_fit = function(error) fit)
  if (!has_covariance(fit)) {
    return(NULL)
  }
  rows <- if (drawn_by_groups(fit, scale)) {
    fitted_rows(fit)
  } else {
    prediction_rows(fit)
  }
  # The fit has already warned of any negative value.
  curve <- suppressWarnings(predict_at(fit, rows))
  limits <- prediction_limits(fit, rows, curve, level)
  prefix <- if (scale == "cumulative") "cumulative_"
  band <- data.frame(
    schedule = schedule_factor(fit$batch$keys, rows$id),
    x = plot_position(rows, scale), y = curve[[scale]],
    lower = limits[[paste0(prefix, "lower")]],
    upper = limits[[paste0(prefix, "upper")]]
  )
  band <- band[stats::complete.cases(band), ]
  if (nrow(band) > 0L) with_keys(band)
}

plot_fit_curve <- function(fit, scale, say, level) {
  observed <- if (scale == fit$scale) fit$observed else fit$batch$data[[scale]]
  points <- fit_points(fit, observed %||% NA_real_, scale)
  band <- fit_band_points(fit, scale, level)
  label <- fit$details[["y_label"]]
  schedule_plot(
    points, x = axis_label("age", say),
    y = if (is.null(label)) axis_label(scale, say) else say(label[1], label[2]),
    caption = paste0(
      say("Points: observed. Lines: fitted.",
          "Puntos: valores observados. L\u00edneas: ajuste."),
      if (!is.null(band)) {
        sprintf(say(" Band: %s%% interval.", " Banda: intervalo del %s%%."),
                number_labels(say)(100 * level))
      }
    ), say = say
  ) +
    list(if (!is.null(band)) band_layer(band, say)) +
    schedule_lines(data = fit_line_points(fit, scale)) +
    ggplot2::geom_point(size = point_size(fit$batch$n)) +
    ggplot2::expand_limits(y = 0)
}

plot_fit_residuals <- function(fit, say) {
  schedule_plot(
    fit_points(fit, fit$observed - fit$fitted),
    x = axis_label("age", say),
    y = say("Observed less fitted", "Observado menos ajustado"), say = say
  ) +
    ggplot2::geom_hline(yintercept = 0, colour = "grey50") +
    schedule_lines() +
    ggplot2::geom_point(size = point_size(fit$batch$n))
}
