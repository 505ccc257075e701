# The sections on parities, single ages and reproduction.

parities_section <- function(study) {
  if (is.null(study$pf)) {
    return(NULL)
  }
  say <- study$say
  adjusted <- study$pf$value
  c(
    report_heading(say("Parities and the P/F ratio",
                       "Paridez y raz\u00f3n P/F")),
    study$pf$notes,
    if (!is.null(adjusted)) {
      status <- adjusted$status[first_rows(study$batch)]
      c(failure_notes(status, study$labels, "pf_ratio", say),
        if (any(was_fitted(status[study$shown]))) pf_blocks(study))
    }
  )
}

report_timing <- function(study) {
  study$timing %||% stated_timing(study$data) %||% "age_at_survey"
}

pf_blocks <- function(study) {
  say <- study$say
  adjusted <- study$pf$value
  ids <- group_ids(study$batch)
  rows <- which(ids %in% study$shown)
  ages <- age_interval_labels(adjusted$age, adjusted$width, say)
  c(
    report_text(
      fill_in(say(
        "Brass's method multiplies the rates by the mean P/F ratio at {1}. It
         assumes constant fertility, births misreported alike at every age, and
         young women who report their children rightly. Ratios that rise with
         age point to falling fertility, and to an adjusted total that is too
         high.",
        "El m\u00e9todo de Brass multiplica las tasas por la raz\u00f3n P/F
         media de {1}. Supone fecundidad constante, nacimientos mal declarados
         por igual en toda edad y mujeres j\u00f3venes que declaran bien sus
         hijos. Si las razones suben con la edad, la fecundidad puede estar
         bajando y el total ajustado es excesivo."
      ), toString(unique(ages[adjusted$used]))),
      if (report_timing(study) == "age_at_survey") {
        say("The rates are taken to be by the mother's age at the survey.",
            "Se suponen tasas por edad de la madre en la encuesta.")
      } else {
        say("The rates are taken to be by the mother's age at the birth.",
            "Se suponen tasas por edad de la madre al dar a luz.")
      }
    ),
    report_plot(
      ggplot2::autoplot(rows_of_schedules(adjusted, study, study$shown),
                        language = study$language),
      say("P/F ratios by age.", "Razones P/F por edad.")
    ),
    report_table(
      c(key_columns(study, ids[rows]),
        rlang::set_names(list(ages[rows]), say("Age", "Edad"))),
      figure_columns(
        unclass(adjusted)[c("parity", "pf_ratio", "reported_rate", "rate")],
        rows,
        say(c("Parity", "P/F", "Reported rate", "Adjusted rate"),
            c("Paridez", "P/F", "Tasa declarada", "Tasa ajustada")),
        c(2L, 3L, 4L, 4L), say
      ),
      say
    )
  )
}

single_ages_section <- function(study) {
  say <- study$say
  data <- rows_of_schedules(study$data, study, study$shown)
  if (all(data$width <= 1)) {
    return(NULL)
  }
  split <- report_attempt("split_ages", say, data)
  single <- split$value
  c(
    report_heading(say("Single ages", "Edades simples")),
    split$notes,
    if (any(!is.na(single$rate))) {
      c(
        report_text(say(
          "A smooth split of the reported rates that keeps the total of every
           group, in births per woman per year.",
          "Una desagregaci\u00f3n suave de las tasas declaradas que conserva el
           total de cada grupo, en nacimientos por mujer al a\u00f1o."
        )),
        rates_plot(single, study,
                   say("Rates by single age.", "Tasas por edad simple.")),
        single_ages_table(single, study)
      )
    }
  )
}

# Ages down the side, and a column for each schedule.
single_ages_table <- function(single, study) {
  say <- study$say
  ages <- sort(unique(single$age))
  rates <- lapply(study$shown, function(row) {
    own <- rows_of_schedules(single, study, row)
    own$rate[match(ages, own$age)]
  })
  report_table(
    rlang::set_names(list(report_value(ages, say)), say("Age", "Edad")),
    figure_columns(
      rates, TRUE,
      if (study$n == 1L) say("Rate", "Tasa") else study$labels[study$shown],
      4L, say
    ),
    say
  )
}

reproduction_section <- function(study) {
  say <- study$say
  rates <- study$reproduction$value
  c(
    report_heading(say("Reproduction", "Reproducci\u00f3n")),
    study$reproduction$notes,
    if (!is.null(rates)) {
      c(
        report_text(
          say("In daughters per woman, from the reported rates.",
              "En hijas por mujer, a partir de las tasas declaradas."),
          if (!study$has_mortality) {
            say("The net rate and the growth rate need a life table.",
                "La tasa neta y la de crecimiento requieren una tabla de vida.")
          }
        ),
        failure_notes(rates$status, study$labels, "reproduction_rates", say),
        report_table(key_columns(study, study$shown),
                     reproduction_columns(study, study$shown), say)
      )
    }
  )
}

reproduction_columns <- function(study, rows) {
  rates <- study$reproduction$value
  values <- list(rates$grr, rates$nrr, rates$generation_length,
                 100 * rates$intrinsic_rate)
  figure_columns(
    values[if (study$has_mortality) 1:4 else 1L], rows,
    study$say(
      c("GRR", "NRR", "Generation, years", "Intrinsic growth, % a year"),
      c("TBR", "TNR", "Generaci\u00f3n, a\u00f1os",
        "Crecimiento intr\u00ednseco, % anual")
    )[if (study$has_mortality) 1:4 else 1L],
    c(3L, 3L, 1L, 2L), study$say
  )
}
