# How far each area's total moved, against its size.

#' @exportS3Method ggplot2::autoplot fecundr_area_fit
autoplot.fecundr_area_fit <- function(object, type = "shrinkage", ...) {
  class(object) <- "fecundr_fit"
  ggplot2::autoplot(object, type, ...)
}

plot_area_shrinkage <- function(fit, language) {
  say <- translator(language)
  areas <- vctrs::new_data_frame(fit$measures[c("exposure", "raw_tfr", "tfr")])
  areas$schedule <- schedule_factor(fit$batch$keys, seq_len(nrow(areas)))
  areas <- with_keys(areas[!is.na(areas$tfr) & areas$exposure > 0, ])
  check_points(areas)
  labels <- c(raw_tfr = say("Own data alone", "Solo datos propios"),
              tfr = say("Estimate", "Estimaci\u00f3n"))
  points <- stack_series(areas, labels)
  crowding <- min(1, 12 / sqrt(nrow(areas)))
  base_plot(
    points[!is.na(points$y), ], ggplot2::aes(.data$exposure, .data$y),
    x = say("Woman-years in the area (log scale)",
            "A\u00f1os-mujer del \u00e1rea (escala logar\u00edtmica)"),
    y = say("Children per woman", "Hijos por mujer"), say = say
  ) +
    ggplot2::geom_linerange(
      ggplot2::aes(y = NULL, ymin = .data$raw_tfr, ymax = .data$tfr),
      data = areas[!is.na(areas$raw_tfr), ], colour = "grey75",
      linewidth = 0.3, alpha = crowding
    ) +
    ggplot2::geom_point(ggplot2::aes(colour = .data$series),
                        size = 1.6 * sqrt(crowding), alpha = sqrt(crowding)) +
    ggplot2::scale_colour_manual(values = plot_colours[2:1], name = NULL) +
    ggplot2::scale_x_log10(labels = function(x) {
      format(x, big.mark = say(",", " "), decimal.mark = say(".", ","),
             scientific = FALSE, trim = TRUE)
    })
}
