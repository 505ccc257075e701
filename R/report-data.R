# A report's account of its data: their source, the assumptions and the checks.

data_section <- function(study) {
  say <- study$say
  c(
    report_heading(say("Data and assumptions", "Datos y supuestos")),
    report_list(c(
      named_item(say("Source.", "Fuente."), source_words(study)),
      named_item(say("Coverage.", "Cobertura."), coverage_words(study)),
      named_item(say("Ages.", "Edades."), age_words(study)),
      named_item(say("Sex of births.", "Sexo de los nacidos."),
                 birth_sex_words(study)),
      named_item(say("Mortality.", "Mortalidad."), mortality_words(study)),
      named_item(say("Errors.", "Errores."), error_words(study)),
      named_item(say("Software.", "Programa."),
                 paste0("fecundr ", getNamespaceVersion("fecundr"), "."))
    )),
    warning_notes(study$warnings, "fertility_report", say),
    cell_notes(study)
  )
}

named_item <- function(name, sentences) {
  rlang::set_names(paste(sentences, collapse = " "), name)
}

source_words <- function(study) {
  say <- study$say
  source <- study[["source"]]
  c(
    if (!is.null(source)) paste0(source, if (!endsWith(source, ".")) "."),
    if (!is.null(study$file)) {
      fill_in(say("Read from the file {1}.", "Datos del archivo {1}."),
              text_as_utf8(study$file))
    },
    if (length(study[["sheet"]]) == 1L) {
      fill_in(say("Sheet: {1}.", "Hoja: {1}."), study$sheet)
    },
    if (!is.null(study$survey)) survey_words(study$survey, say),
    if (is.null(c(source, study$file, study$survey))) {
      table_words(study$code, say)
    }
  )
}

table_words <- function(code, say) {
  sources <- read_bundled("sources")
  if (rlang::is_call(code, "example_data", n = 1L) &&
        rlang::is_string(code[[2L]], sources$name)) {
    return(fill_in(
      say("The table {1} of fecundr: {2}.",
          "La tabla {1} de fecundr, citada en example_data(\"sources\")."),
      code[[2L]], sources$source[sources$name == code[[2L]]]
    ))
  }
  if (is.symbol(code)) {
    return(fill_in(say("Not stated; the table was named {1}.",
                       "No indicada; la tabla se llamaba {1}."),
                   as.character(code)))
  }
  say("Not stated.", "No indicada.")
}

survey_words <- function(survey, say) {
  arguments <- survey$arguments
  c(
    fill_in(
      say("Birth histories of {1} women interviewed in {2}.",
          "Historias de nacimientos de {1} mujeres entrevistadas en {2}."),
      report_count(survey$women, say),
      paste(survey$interviews, collapse = "\u2013")
    ),
    if (!is.null(arguments[["years"]])) {
      fill_in(say("The rates are for calendar years, {1} at a time, from the
                   year shown.",
                  "Las tasas son de a\u00f1os calendario, tomados de {1} en
                   {1} desde el indicado."),
              arguments$span)
    } else if (all(arguments$lag == 0)) {
      fill_in(say("The rates are for the {1} months before the interview.",
                  "Las tasas son de los {1} meses previos a la entrevista."),
              arguments$window)
    } else {
      fill_in(say("The rates are for {1} months that end {2} months before the
                   interview.",
                  "Las tasas son de {1} meses que terminan {2} meses antes de la
                   entrevista."),
              arguments$window, toString(arguments$lag))
    },
    if (!is.null(arguments[["entry"]])) {
      fill_in(say("Each woman counts only from the date in {1}, so the totals
                   are not those of all women.",
                  "Cada mujer cuenta solo desde la fecha de {1}, as\u00ed que
                   los totales no son los de todas las mujeres."),
              toString(arguments$entry))
    }
  )
}

coverage_words <- function(study) {
  say <- study$say
  data <- study$batch$data
  c(
    if (study$n == 1L) say("One schedule.", "Una serie de tasas.") else fill_in(
      say("{1} schedules, told apart by: {2}.",
          "{1} series de tasas, que se distinguen por: {2}."),
      report_count(study$n, say), toString(key_heading(study$varying, say))
    ),
    fill_in(say("The rates run from exact age {1} to {2}.",
                "Las tasas van de la edad exacta {1} a la {2}."),
            report_value(range(data$age, data$age + data$width), say)),
    if (identical(names(time_column(study$batch$keys)), "cohort")) {
      say("They follow cohorts, so a total is a cohort's completed fertility.",
          "Siguen a cohortes, as\u00ed que cada total es una descendencia
           final.")
    },
    if ("order" %in% study$batch$by) {
      say("Each total counts the births of one order.",
          "Cada total cuenta los nacimientos de un orden.")
    },
    if ("order" %in% study$batch$by && !is.null(study$survey)) {
      say("The last order includes the higher ones.",
          "El \u00faltimo orden incluye los superiores.")
    }
  )
}

age_words <- function(study) {
  say <- study$say
  c(
    say("Each rate stands at the middle of its age interval.",
        "Cada tasa se sit\u00faa en el centro de su intervalo de edad."),
    if (!is.null(study$adjusted) && report_timing(study) == "age_at_survey") {
      say("Ages are the mothers' at the survey, so the mean and median ages are
           about half a year above those at the births.",
          "Las edades son las de las madres en la encuesta: la media y la
           mediana superan en cerca de medio a\u00f1o a las del parto.")
    },
    if (study$partial) {
      say("There are taken to be no births at the ages not observed.",
          "Se supone que no hay nacimientos en las edades no observadas.")
    }
  )
}

counts_one_sex <- function(study) {
  any(counted_sex(study$batch) != "all")
}

birth_sex_words <- function(study) {
  say <- study$say
  c(
    if (is.character(study$sex_ratio)) {
      fill_in(say("Boys born for each girl are as in the column {1}.",
                  "Los ni\u00f1os nacidos por cada ni\u00f1a son los de la
                   columna {1}."),
              study$sex_ratio)
    } else {
      fill_in(say("{1} boys are taken to be born for every 100 girls.",
                  "Se suponen {1} ni\u00f1os nacidos por cada 100 ni\u00f1as."),
              report_value(100 * study$sex_ratio, say))
    },
    if (counts_one_sex(study)) {
      say(
        "The rates count births of one sex. Total fertility adds the other, but
         the curves and single ages keep to the rates as given.",
        "Las tasas cuentan nacimientos de un solo sexo. La tasa global incluye
         el otro, pero las curvas y las edades simples usan las tasas dadas."
      )
    }
  )
}

mortality_words <- function(study) {
  say <- study$say
  if (!is.null(study$life_table) && is.null(study$reproduction$value)) {
    say("A life table was given, but it gave no results.",
        "Se entreg\u00f3 una tabla de vida, pero no dio resultados.")
  } else if (!is.null(study$life_table)) {
    say("From the life table given with the rates.",
        "La de la tabla de vida entregada con las tasas.")
  } else if (study$has_mortality) {
    say("From the table's own columns.", "La de las columnas de la tabla.")
  } else {
    say("None was given, so there is no net reproduction rate.",
        "No se indic\u00f3, as\u00ed que no hay tasa neta de
         reproducci\u00f3n.")
  }
}

error_words <- function(study) {
  say <- study$say
  c(
    if (!is.null(study$limits)) {
      say("Intervals follow the survey's design.",
          "Los intervalos siguen el dise\u00f1o de la encuesta.")
    },
    if (is.null(study$adjusted)) {
      say("Nothing is corrected for omitted births or misreported ages.",
          "No se corrigen omisiones de nacimientos ni edades mal declaradas.")
    } else {
      say("Only the results called adjusted correct for misreported births.",
          "Solo los resultados ajustados por P/F corrigen la mala
           declaraci\u00f3n de nacimientos.")
    }
  )
}

# Notes on rates that are missing, thin or cut short. A survey's last group is
# always a little cut.
cell_notes <- function(study) {
  say <- study$say
  data <- study$batch$data
  counts <- c(sum(is.na(data$rate)), sum(data[["thin"]] %in% TRUE),
              sum(data[["truncated"]] %in% TRUE & data$age < 45))
  words <- say(
    c("Rates that are missing", "Rates that rest on few women",
      "Rates for an interval that was only partly lived"),
    c("Tasas faltantes", "Tasas basadas en pocas mujeres",
      "Tasas de un intervalo vivido solo en parte")
  )
  notes <- paste0(words, ": ", report_count(counts, say), say(" of ", " de "),
                  report_count(nrow(data), say), ".")
  report_notes(notes[counts > 0L], say)
}

terms_section <- function(study) {
  say <- study$say
  terms <- say(english_terms(), spanish_terms())
  used <- c(rep(TRUE, 7L), rep(study$has_mortality, 3L),
            rep(!is.null(study$pf), 2L), !is.null(study$limits))
  c(report_heading(say("Terms", "T\u00e9rminos")), report_list(terms[used]))
}

english_terms <- function() {
  c(
    "Schedule." = "One population's age-specific fertility rates: its births
      per woman per year at each age.",
    "Total fertility (TFR)." = "The children that a woman would have if she
      lived through all the ages at these rates.",
    "Exact age." = "Time since birth. The group 15\u201319 runs from exact age
      15 to 20.",
    "Mean and median age." = "The mean age at which such a woman would give
      birth, and the age by which she would have had half her children.",
    "Standard deviation and interquartile range." = "How spread out those ages
      are, in years. The range holds the middle half of the births.",
    "Peak." = "The ages with the highest rate.",
    "Gross reproduction rate (GRR)." = "Total fertility, counting only
      daughters.",
    "Net reproduction rate (NRR)." = "The daughters that a newborn girl can
      expect, allowing for deaths. At 1, each generation replaces itself.",
    "Intrinsic growth." = "The yearly growth that the population would reach if
      fertility and mortality never changed and nobody migrated.",
    "Generation." = "The years that such a population takes to be multiplied by
      the net rate.",
    "Parity." = "The mean number of children ever born to the women of an age
      group.",
    "P/F ratio." = "Parity (P) over the parity that the rates imply (F). Above
      1, recent births were under-reported or fertility has fallen.",
    "95% interval." = "A range that would hold the true value in 95 of 100
      samples like this one."
  )
}

spanish_terms <- function() {
  terms <- c(
    "Serie de tasas.",
    "Las tasas espec\u00edficas de fecundidad de una poblaci\u00f3n: sus
     nacimientos por mujer al a\u00f1o en cada edad.",
    "Tasa global de fecundidad (TGF).",
    "Los hijos que tendr\u00eda una mujer si viviera todas las edades con estas
     tasas.",
    "Edad exacta.",
    "El tiempo desde el nacimiento. El grupo 15\u201319 va de la edad exacta 15
     a la 20.",
    "Edad media y mediana.",
    "La edad media a la que esa mujer dar\u00eda a luz, y aquella a la que
     habr\u00eda tenido la mitad de sus hijos.",
    "Desviaci\u00f3n est\u00e1ndar y rango intercuartil.",
    "La dispersi\u00f3n de esas edades, en a\u00f1os. El rango abarca la mitad
     central de los nacimientos.",
    "C\u00faspide.",
    "Las edades con la tasa m\u00e1s alta.",
    "Tasa bruta de reproducci\u00f3n (TBR).",
    "La TGF, contando solo las hijas.",
    "Tasa neta de reproducci\u00f3n (TNR).",
    "Las hijas que tendr\u00eda una reci\u00e9n nacida, descontada la
     mortalidad. Con 1, cada generaci\u00f3n se reemplaza.",
    "Crecimiento intr\u00ednseco.",
    "El crecimiento anual al que llegar\u00eda la poblaci\u00f3n con fecundidad
     y mortalidad constantes y sin migraci\u00f3n.",
    "Generaci\u00f3n.",
    "Los a\u00f1os que tarda esa poblaci\u00f3n en multiplicarse por la tasa
     neta.",
    "Paridez.",
    "El promedio de hijos nacidos vivos de las mujeres de un grupo de edad.",
    "Raz\u00f3n P/F.",
    "La paridez (P) sobre la que implican las tasas (F). Si pasa de 1, se
     omitieron nacimientos recientes o la fecundidad ha bajado.",
    "Intervalo del 95\u00a0%.",
    "Un rango que contendr\u00eda el valor verdadero en 95 de cada 100 muestras
     como esta."
  )
  # Names in code cannot hold accents in every locale.
  rlang::set_names(terms[c(FALSE, TRUE)], terms[c(TRUE, FALSE)])
}
