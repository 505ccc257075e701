# Every model is fitted and measured alike, and the simplest that fits is
# offered.

# The share of misplaced births above which a fit is poor.
poor_misfit <- 0.05

# The `models` by name, each as from measured_model(), and the one `offered`.
report_curves <- function(study) {
  names <- rlang::set_names(c("gompertz", "relational", names(curve_models)))
  models <- lapply(names, fit_report_model, study$data, study$say)
  models <- lapply(models, measured_model, say = study$say)
  fitted <- Filter(function(model) any(!is.na(model$misfit)), models)
  list(models = models, fitted = names(fitted), offered = offered_model(fitted))
}

fit_report_model <- function(name, data, say) {
  switch(name,
    gompertz = report_attempt("fit_gompertz", say, data),
    relational = report_attempt("fit_relational", say, data,
                                exact_ages = 20:40),
    report_attempt("fit_curve", say, data, name)
  )
}

# An attempt at a fit, with each schedule's `misfit`, whether it is `good`, and
# the `peak` of its fitted rates.
measured_model <- function(attempt, say) {
  fit <- attempt$value
  if (is.null(fit)) {
    return(attempt)
  }
  batch <- fit$batch
  data <- batch$data
  rate <- if (fit$scale == "rate") {
    fit$fitted
  } else {
    once_told(predict_at(fit, fitted_rows(fit)))$rate
  }
  children <- function(rates) {
    cpp_sum_runs(replace(rates * data$width, is.na(rates + data$rate), 0),
                 batch$offsets)
  }
  share <- function(gaps) children(gaps) / (2 * children(data$rate))
  misfit <- replace(share(abs(rate - data$rate)), !was_fitted(fit$status), NA)
  se <- data[["se"]] %||% sqrt(data$rate / (data[["exposure"]] %||% Inf))
  # The mean size of a normal error.
  noise <- share(sqrt(2 / pi) * se)
  c(attempt, list(
    misfit = misfit, peak = peak_ages(batch, rate + 0 * data$rate, say),
    good = (misfit <= poor_misfit + noise) %in% TRUE,
    # The relational model also takes its total from the data.
    terms = length(fit$estimate) + (fit$family == "relational")
  ))
}

offered_model <- function(models) {
  if (length(models) == 0L) {
    return(NULL)
  }
  measure <- function(f) vapply(models, f, 0)
  good <- measure(function(model) sum(model$good & model$value$status == "ok"))
  usable <- max(measure(function(model) sum(!is.na(model$misfit))))
  enough <- good >= 0.95 * usable
  typical <- measure(typical_misfit)
  terms <- measure(function(model) model$terms)
  names(models)[order(!enough, ifelse(enough, terms, -good), typical)[1L]]
}

typical_misfit <- function(model) {
  stats::median(model$misfit, na.rm = TRUE)
}

model_title <- function(name, say) {
  switch(name,
    gompertz = "Gompertz",
    relational = say("Relational Gompertz", "Gompertz relacional"),
    say(curve_models[[name]]$en, curve_models[[name]]$es)
  )
}

fit_verdicts <- function(model, rows, say) {
  verdicts <- ifelse(model$good, say("good", "bueno"), say("poor", "malo"))
  replace(verdicts, is.na(model$misfit), "\u2013")[rows]
}

curves_section <- function(study) {
  say <- study$say
  offered <- study$curves$offered
  c(
    report_heading(say("Model curves", "Curvas modelo")),
    report_text(say(
      "Each curve is measured by the share of births that it puts at the wrong
       age. A fit is called poor where that is over 5%, beyond any known
       sampling error.",
      "Cada curva se mide por la proporci\u00f3n de nacimientos que ubica en una
       edad equivocada. El ajuste se califica de malo si esta supera el
       5\u00a0%, descontado el error de muestreo conocido."
    ), offer_sentence(study)),
    if (!is.null(offered)) models_table(study),
    unlist(recursive = FALSE, lapply(
      unique(c(offered, "gompertz", "relational")), model_blocks, study
    ))
  )
}

offer_sentence <- function(study) {
  say <- study$say
  name <- study$curves$offered
  if (is.null(name)) {
    return(say("No curve could be fitted.", "No se pudo ajustar ninguna."))
  }
  model <- study$curves$models[[name]]
  template <- if (!any(model$good)) {
    say("No model fits well, perhaps because the rates are irregular; the
         closest is {1}, which misplaces {2} of the births.",
        "Ning\u00fan modelo ajusta bien, quiz\u00e1 por ser irregulares las
         tasas; el m\u00e1s cercano es {1}, que ubica mal el {2} de los
         nacimientos.")
  } else if (study$n == 1L) {
    say("The simplest model that fits is {1}, which misplaces {2} of the
         births.",
        "El modelo m\u00e1s simple que ajusta bien es {1}, que ubica mal el {2}
         de los nacimientos.")
  } else {
    say("The model to use is {1}, which fits {3} of the {4} schedules.",
        "El modelo recomendado es {1}, que ajusta bien {3} de las {4} series.")
  }
  fill_in(template, model_title(name, say),
          report_percent(typical_misfit(model), say),
          report_count(c(sum(model$good), study$n), say))
}

models_table <- function(study) {
  say <- study$say
  models <- study$curves$models[study$curves$fitted]
  models <- models[order(vapply(models, typical_misfit, 0))]
  each <- function(f) unlist(lapply(models, f), use.names = FALSE)
  misfit <- report_percent(each(typical_misfit), say)
  columns <- if (study$n == 1L) {
    rlang::set_names(
      list(misfit, each(function(model) model$peak),
           each(function(model) fit_verdicts(model, 1L, say))),
      say(c("Births misplaced", "Peak ages", "Fit"),
          c("Nacimientos mal ubicados", "C\u00faspide", "Ajuste"))
    )
  } else {
    rlang::set_names(
      list(misfit, report_count(each(function(model) sum(model$good)), say)),
      say(c("Births misplaced (median)", "Schedules that it fits"),
          c("Nacimientos mal ubicados (mediana)", "Series bien ajustadas"))
    )
  }
  report_table(
    rlang::set_names(list(vapply(names(models), model_title, "", say)),
                     say("Model", "Modelo")),
    c(rlang::set_names(list(paste(each(function(model) model$terms))),
                       say("Parameters", "Par\u00e1metros")), columns),
    say
  )
}

model_blocks <- function(name, study) {
  say <- study$say
  model <- study$curves$models[[name]]
  fit <- model$value
  rows <- study$shown
  c(
    report_heading(model_title(name, say), 3L),
    report_text(model_meaning(name, say)),
    poor_fit_note(name, study),
    model$notes,
    if (!is.null(fit)) {
      failure_notes(fit$status, study$labels, model$method, say)
    },
    if (any(!is.na(model$misfit[rows]))) {
      c(
        report_table(key_columns(study, rows), c(
          term_columns(fit, rows, say),
          rlang::set_names(
            list(report_percent(model$misfit[rows], say),
                 fit_verdicts(model, rows, say)),
            say(c("Misplaced", "Fit"), c("Mal ubicados", "Ajuste"))
          )
        ), say),
        report_plot(
          ggplot2::autoplot(shown_fit(name, study), type = "rates",
                            language = study$language),
          fill_in(say("{1}: observed and fitted rates.",
                      "{1}: tasas observadas y ajustadas."),
                  model_title(name, say)),
          height = 3.4
        )
      )
    }
  )
}

# A schedule's fit is its own, so the examples can be fitted again by
# themselves.
shown_fit <- function(name, study) {
  model <- study$curves$models[[name]]
  if (length(study$shown) == study$n) {
    return(model$value)
  }
  data <- rows_of_schedules(study$data, study, study$shown)
  fit_report_model(name, data, study$say)$value
}

term_columns <- function(fit, rows, say) {
  terms <- lapply(fit$estimate, function(x) {
    large <- stats::median(abs(x), na.rm = TRUE) >= 2
    report_number(x[rows], if (isTRUE(large)) 2L else 4L, say)
  })
  spanish <- c(alpha = "alfa", origin = "origen", end = "fin", shape = "forma",
               scale = "escala", shape1 = "forma 1", shape2 = "forma 2",
               marriage_mean = "media al casarse",
               marriage_sd = "desviaci\u00f3n al casarse")
  known <- names(terms) %in% names(spanish)
  rlang::set_names(terms, say(
    names(terms), replace(names(terms), known, spanish[names(terms)[known]])
  ))
}

model_meaning <- function(name, say) {
  switch(name,
    gompertz = say(
      "A curve for cumulative fertility. K is the level that it approaches,
       which is more than it reaches by age 50; A is the share of K reached by
       exact age 16; and the lower B is, the sooner the rest follows.",
      "Una curva para la fecundidad acumulada. K es el nivel al que tiende,
       mayor que el alcanzado a los 50 a\u00f1os; A es la parte de K alcanzada
       al cumplir 16; y cuanto menor es B, antes se completa el resto."
    ),
    relational = say(
      "Against the Booth-Zaba standard, made for high fertility, a positive
       alpha means earlier births and a beta above 1 more concentrated ones. The
       fit uses exact ages 20 to 40, and keeps the observed total.",
      "Frente al est\u00e1ndar de Booth y Zaba, hecho para fecundidad alta, un
       alfa positivo indica una fecundidad m\u00e1s temprana, y un beta mayor
       que 1, m\u00e1s concentrada. El ajuste usa las edades exactas de 20 a 40
       a\u00f1os y conserva el total observado."
    ),
    fill_in(say(
      "Fitted to the rates by least squares, with fit_curve(model = \"{1}\"),
       whose help page has the formula.",
      "Ajustada a las tasas por m\u00ednimos cuadrados, con
       fit_curve(model = \"{1}\"), cuya ayuda da la f\u00f3rmula."
    ), name)
  )
}

poor_fit_note <- function(name, study) {
  say <- study$say
  model <- study$curves$models[[name]]
  poor <- which(!is.na(model$misfit) & model$good %in% FALSE)
  if (length(poor) == 0L) {
    return(NULL)
  }
  worst <- poor[which.max(model$misfit[poor])]
  peak <- peak_ages(study$batch, study$batch$data$rate, say)[worst]
  offered <- study$curves$offered
  report_notes(say = say, paste(collapse = " ", c(
    fill_in(
      if (study$n == 1L) {
        say("The {1} model fits poorly: it misplaces {2} of the births.",
            "El modelo {1} ajusta mal: ubica mal el {2} de los nacimientos.")
      } else {
        say("The {1} model fits {3} of the {4} schedules poorly. At worst ({5})
             it misplaces {2} of the births.",
            "El modelo {1} ajusta mal {3} de las {4} series. En la peor ({5})
             ubica mal el {2} de los nacimientos.")
      },
      model_title(name, say), report_percent(model$misfit[worst], say),
      report_count(c(length(poor), study$n), say), study$labels[worst]
    ),
    if (peak != model$peak[worst]) {
      fill_in(say("It peaks at {1}, and the data at {2}.",
                  "Su c\u00faspide est\u00e1 en {1}, y la de los datos, en
                   {2}."),
              model$peak[worst], peak)
    },
    if (offered != name && any(study$curves$models[[offered]]$good[poor])) {
      fill_in(say("Use {1} instead.", "Use en su lugar {1}."),
              model_title(offered, say))
    }
  )))
}
