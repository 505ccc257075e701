# The section on level and age: totals, trends and rankings.

level_section <- function(study) {
  say <- study$say
  status <- study$totals$status
  cut <- status == "partial_ages"
  # One place's years get an ordered scale, so all of them can be drawn.
  drawn <- if (max(study$place) == 1L) seq_len(study$n) else study$shown
  c(
    report_heading(say("Level and ages of childbearing",
                       "Nivel y edades de la fecundidad")),
    study$summary$notes,
    failure_notes(replace(status, cut, "ok"), study$labels, "fertility_summary",
                  say),
    if (any(cut) && !study$partial) partial_note(study, which(cut)),
    if (study$n > most_report_schedules) overview_blocks(study),
    if (!is.null(study$totals)) {
      report_table(key_columns(study, study$shown),
                   summary_columns(study, study$shown), say)
    },
    if (length(study$latest) > 0L && study$n %in% 4:most_report_schedules) {
      totals_plots(study)
    },
    rates_plot(rows_of_schedules(study$data, study, drawn), study,
               say("Fertility rates by age.", "Tasas de fecundidad por edad."))
  )
}

partial_note <- function(study, rows) {
  say <- study$say
  report_notes(say = say, fill_in(
    say("There is no total fertility{1}, as the rates do not cover ages 15 to
         49. If there are no births at the other ages, use partial = TRUE.",
        "No hay tasa global{1}, pues las tasas no cubren las edades de 15 a 49
         a\u00f1os. Si no hay nacimientos en las dem\u00e1s, use partial =
         TRUE."),
    if (study$n == 1L) "" else
      paste(say(" for", " para"), some_labels(study$labels[rows], say))
  ))
}

rates_plot <- function(data, study, caption) {
  if (any(!is.na(data$rate))) {
    report_plot(once_told(ggplot2::autoplot(data, language = study$language)),
                caption)
  }
}

# Columns of numbers as text. `values` is a list, in which NULL is left out.
figure_columns <- function(values, rows, headings, decimals, say) {
  known <- lengths(values) > 0L
  columns <- Map(function(x, decimals) report_number(x[rows], decimals, say),
                 values[known], rep_len(decimals, length(values))[known])
  rlang::set_names(columns, headings[known])
}

summary_columns <- function(study, rows) {
  say <- study$say
  totals <- study$totals
  tfr <- if (is.null(study$adjusted)) say("TFR", "TGF") else
    say("Reported TFR", "TGF declarada")
  figure_columns(
    list(study$tfr, study$adjusted, study$limits$lower, study$limits$upper,
         if (anyNA(study$tfr)) totals$total, totals$mean_age, totals$median_age,
         totals$sd_age, totals$iqr),
    rows,
    c(tfr, say(
      c("Adjusted TFR", "Lower 95%", "Upper 95%", "Sum of rates", "Mean age",
        "Median age", "Standard deviation", "Interquartile range"),
      c("TGF ajustada", "L\u00edmite inferior", "L\u00edmite superior",
        "Suma de las tasas", "Edad media", "Edad mediana",
        "Desviaci\u00f3n est\u00e1ndar", "Rango intercuartil")
    )),
    rep(2:1, 5:4), say
  )
}

# Many schedules: their trends and ranking, then which serve as examples.
overview_blocks <- function(study) {
  say <- study$say
  c(
    if (length(study$latest) > 0L) totals_plots(study),
    if (length(study$latest) > 1L) ranking_table(study),
    report_text(fill_in(
      say("From here on, the tables and plots take as examples {1}. The appendix
           has the others.",
          "En adelante, los cuadros y gr\u00e1ficos toman como ejemplos {1}. El
           anexo tiene las dem\u00e1s series."),
      some_labels(study$labels[study$shown], say)
    ))
  )
}

ranked_ends <- 10L
most_trend_panels <- 25L

# The places in the ranking that are shown: all, or those at either end.
shown_ranks <- function(n) {
  ranks <- seq_len(n)
  if (n <= 3L * ranked_ends) ranks else
    ranks[ranks <= ranked_ends | ranks > n - ranked_ends]
}

totals_plots <- function(study) {
  draw <- function(rows, named = NULL) {
    totals <- study$totals
    totals$lower <- study$limits$lower
    totals$upper <- study$limits$upper
    totals <- rows_of_schedules(totals, study, rows)
    # As text, a key such as birth order is ranked and not drawn as a trend.
    for (key in named) {
      totals[[key]] <- report_labels(plain_table(totals)[key], study$say)
    }
    once_told(ggplot2::autoplot(totals, language = study$language))
  }
  ranked <- study$latest[shown_ranks(length(study$latest))]
  c(
    if (!is.null(study$time)) totals_trend(study, draw),
    if (length(ranked) > 1L) {
      report_plot(
        draw(ranked, setdiff(study$varying, study$when)),
        ranking_caption(study),
        height = max(2.5, 1.2 + 0.17 * length(ranked))
      )
    }
  )
}

totals_trend <- function(study, draw) {
  say <- study$say
  rows <- seq_len(study$n)
  caption <- say("Total fertility over time.",
                 "La tasa global de fecundidad en el tiempo.")
  places <- max(study$place)
  if (places > most_trend_panels) {
    rows <- which(study$place %in% study$place[study$shown])
    caption <- paste(caption, say(
      "The populations are the highest, the middle and the lowest at the end.",
      "Las poblaciones son la m\u00e1s alta, la central y la m\u00e1s baja al
       final."
    ))
  }
  panels <- places > most_report_schedules && places <= most_trend_panels
  report_plot(draw(rows), caption, height = if (panels) 6 else 4,
              scale = if (panels) 1.4 else 1)
}

ranking_caption <- function(study) {
  say <- study$say
  n <- length(study$latest)
  fill_in(
    if (length(shown_ranks(n)) == n) {
      say("Total fertility{1}, from highest to lowest.",
          "Tasa global de fecundidad{1}, de mayor a menor.")
    } else {
      say("Total fertility{1}: the {2} highest and the {2} lowest of {3}.",
          "Tasa global de fecundidad{1}: las {2} m\u00e1s altas y las {2}
           m\u00e1s bajas de {3}.")
    },
    in_time(study, study$latest[1L]), ranked_ends, report_count(n, say)
  )
}

ranking_table <- function(study) {
  say <- study$say
  ranks <- shown_ranks(length(study$latest))
  rows <- study$latest[ranks]
  change <- NULL
  if (!is.null(study$time)) {
    first <- earliest_schedules(study, rows)
    change <- c(
      rlang::set_names(list(study$time_labels[first]), say("Since", "Desde")),
      figure_columns(list(study$tfr[rows] - study$tfr[first]), TRUE,
                     say("Change in TFR", "Cambio de la TGF"), 2L, say)
    )
  }
  summary <- summary_columns(study, rows)
  report_table(
    c(rlang::set_names(list(paste(ranks)), say("Rank", "Puesto")),
      key_columns(study, rows)),
    c(utils::head(summary, -3L), change), say
  )
}
