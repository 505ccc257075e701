# Returns a function that picks from a pair of labels: say("Age", "Edad").
translator <- function(language = NULL) {
  language <- check_choice(
    language %||% getOption("fecundr.language", "en"), c("en", "es"),
    arg = "language"
  )
  function(english, spanish) if (language == "es") spanish else english
}

axis_label <- function(column, say) {
  switch(column,
    age = say("Age", "Edad"),
    year = say("Year", "A\u00f1o"),
    rate = say("Births per woman per year",
               "Nacimientos por mujer al a\u00f1o"),
    cumulative = say("Cumulative children per woman",
                     "Hijos acumulados por mujer"),
    parity = say("Mean children ever born", "Paridez media")
  )
}
