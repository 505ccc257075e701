# The opening of a report: what was found, in what data, on what assumptions.

# Replacement where few girls die before they can be mothers.
replacement_tfr <- 2.1

findings_section <- function(study) {
  say <- study$say
  sentences <- if (length(study$latest) == 0L) {
    no_total_findings(study)
  } else {
    c(level_finding(study), doubt_finding(study), adjusted_finding(study),
      change_finding(study), age_finding(study), replacement_finding(study))
  }
  c(
    report_heading(paste0(say("Findings", "Resultados principales"),
                          if (nzchar(study$subject)) ": ", study$subject)),
    report_text(utils::head(c(sentences, offer_sentence(study)), 3L))
  )
}

no_total_findings <- function(study) {
  say <- study$say
  totals <- study$totals
  row <- which(!is.na(totals$total))[1L]
  c(
    say("The rates do not cover ages 15 to 49, so they give no total fertility
         rate.",
        "Las tasas no cubren las edades de 15 a 49 a\u00f1os, as\u00ed que no
         dan una tasa global de fecundidad."),
    if (!is.na(row)) {
      fill_in(
        say("Between exact ages {1} and {2} they add up to {3} per woman{4}.",
            "Entre las edades exactas {1} y {2} suman {3} por mujer{4}."),
        report_value(c(totals$first_age[row], totals$end_age[row]), say),
        report_number(totals$total[row], 2L, say), in_brackets(study, row)
      )
    }
  )
}

in_brackets <- function(study, row) {
  if (study$n == 1L) "" else paste0(" (", study$labels[row], ")")
}

level_finding <- function(study) {
  say <- study$say
  rows <- study$latest
  tfr <- function(rows) report_number(study$tfr[rows], 2L, say)
  if (length(rows) > 1L) {
    ends <- rows[c(length(rows), 1L)]
    return(fill_in(
      say("Total fertility{1} ranges from {2} children per woman ({4}) to {3}
           ({5}).",
          "La tasa global de fecundidad{1} va de {2} hijos por mujer ({4}) a {3}
           ({5})."),
      paste0(if ("order" %in% study$varying) {
        say(" by birth order", " por orden de nacimiento")
      }, in_time(study, rows[1L])),
      tfr(ends), study$place_labels[ends]
    ))
  }
  first <- if (!is.null(study$time)) earliest_schedules(study, rows) else rows
  if (first != rows) {
    move <- 2 + sign(round(study$tfr[rows], 2L) - round(study$tfr[first], 2L))
    return(fill_in(
      say("Total fertility {1} from {2} children per woman in {4} to {3} in
           {5}.",
          "La tasa global de fecundidad {1} de {2} hijos por mujer en {4} a {3}
           en {5}."),
      say(c("fell", "went", "rose"),
          c("baj\u00f3", "pas\u00f3", "subi\u00f3"))[move],
      tfr(c(first, rows)), study$labels[c(first, rows)]
    ))
  }
  limits <- c(study$limits$lower[rows], study$limits$upper[rows])
  fill_in(
    say("Total fertility{1} is {2} children per woman{3}.",
        "La tasa global de fecundidad{1} es de {2} hijos por mujer{3}."),
    in_brackets(study, rows), tfr(rows),
    if (is.null(limits) || anyNA(limits)) "" else fill_in(
      say(" (95% interval, {1} to {2})",
          " (intervalo del 95\u00a0%: {1} a {2})"),
      report_number(limits, 2L, say)
    )
  )
}

in_time <- function(study, row) {
  if (is.null(study$time)) {
    return("")
  }
  paste0(study$say(" in ", " en "), study$time_labels[row])
}

doubt_finding <- function(study) {
  say <- study$say
  rows <- which(study$totals$status == "implausible")
  if (length(rows) > 0L) {
    fill_in(
      say("No population could have some of these rates{1}, so check the data
           before using any result.",
          "Algunas de estas tasas son imposibles{1}: revise los datos antes de
           usar los resultados."),
      in_brackets(study, rows[1L])
    )
  }
}

adjusted_finding <- function(study) {
  say <- study$say
  rows <- study$latest[!is.na(study$adjusted[study$latest])]
  if (length(rows) == 0L) {
    return(NULL)
  }
  fill_in(
    if (length(rows) == 1L) {
      say("Adjusted to the women's parities by the P/F method, it is {1}{3}.",
          "Ajustada a la paridez de las mujeres por el m\u00e9todo P/F, es de
           {1}{3}.")
    } else {
      say("Adjusted to the women's parities by the P/F method, it ranges from
           {1} to {2}.",
          "Ajustada a la paridez de las mujeres por el m\u00e9todo P/F, va de
           {1} a {2}.")
    },
    report_number(range(study$adjusted[rows]), 2L, say),
    in_brackets(study, rows[1L])
  )
}

change_finding <- function(study) {
  say <- study$say
  if (is.null(study$time) || length(study$latest) == 1L) {
    return(NULL)
  }
  first <- earliest_schedules(study, study$latest)
  change <- (study$tfr[study$latest] - study$tfr[first])[first != study$latest]
  if (length(change) > 0L) {
    starts <- unique(study$time_labels[first[first != study$latest]])
    fill_in(
      say("Since {1} it has fallen in {2} of {3} populations.",
          "Desde {1} ha bajado en {2} de {3} poblaciones."),
      if (length(starts) == 1L) starts else
        say("the start of each series", "el inicio de cada serie"),
      report_count(c(sum(change < 0), length(change)), say)
    )
  }
}

age_finding <- function(study) {
  say <- study$say
  rows <- study$latest[!is.na(study$totals$mean_age[study$latest])]
  if (length(rows) == 0L) {
    return(NULL)
  }
  ages <- study$totals$mean_age[rows]
  ends <- c(which.min(ages), which.max(ages))
  if (length(rows) > 1L) {
    return(fill_in(
      say("The mean age at childbearing{1} ranges from {2} years ({4}) to {3}
           ({5}).",
          "La edad media de la fecundidad{1} va de {2} a\u00f1os ({4}) a {3}
           ({5})."),
      in_time(study, rows[1L]), report_number(ages[ends], 1L, say),
      study$place_labels[rows[ends]]
    ))
  }
  fill_in(
    say("The mean age at childbearing{1} is {2} years, and the rate is highest
         at {3}.",
        "La edad media de la fecundidad{1} es de {2} a\u00f1os, y la tasa
         m\u00e1s alta se da a los {3}."),
    in_brackets(study, rows), report_number(ages, 1L, say),
    peak_ages(study$batch, study$batch$data$rate, say)[rows]
  )
}

replacement_finding <- function(study) {
  say <- study$say
  rows <- study$latest
  nrr <- if (study$has_mortality) study$reproduction$value$nrr[rows]
  if (length(rows) == 1L && isFALSE(is.na(nrr))) {
    return(fill_in(
      say("Allowing for deaths, a newborn girl can expect {1} daughters{2},
           where 1 would replace her.",
          "Descontada la mortalidad, cada reci\u00e9n nacida tendr\u00eda {1}
           hijas{2}; con 1 se reemplazar\u00eda."),
      report_number(nrr, 2L, say), in_brackets(study, rows)
    ))
  }
  low <- sum(study$tfr[rows] < replacement_tfr)
  # Rates of one order or one duration are only a part of a woman's births.
  if (low == 0L || !is.null(study$survey) && study$n > 1L ||
        any(c("order", "duration") %in% study$batch$by)) {
    return(NULL)
  }
  fill_in(
    if (length(rows) == 1L) {
      say("Fertility{3} is below the replacement level of about 2.1 children.",
          "La fecundidad{3} est\u00e1 bajo el nivel de reemplazo, de unos 2,1
           hijos.")
    } else {
      say("In {1} of {2} populations fertility is below the replacement level of
           about 2.1 children.",
          "En {1} de {2} poblaciones la fecundidad est\u00e1 bajo el nivel de
           reemplazo, de unos 2,1 hijos.")
    },
    report_count(c(low, length(rows)), say), in_brackets(study, rows[1L])
  )
}
