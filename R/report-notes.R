# The package's warnings and refusals, as a report words them for its readers.

# By the kind of condition or the status of a schedule: English, then Spanish.
report_reasons <- function() {
  list(
    partial_ages = c("the rates do not cover the ages needed",
                     "las tasas no cubren las edades necesarias"),
    missing_rate = c("a rate is missing", "falta una tasa"),
    missing_column = c("a column that it needs is missing",
                       "falta una columna necesaria"),
    no_births = c("every rate is zero", "todas las tasas son cero"),
    too_few_points = c("too few ages have values",
                       "hay muy pocas edades con valores"),
    not_converged = c("the fit did not converge",
                      "el ajuste no convergi\u00f3"),
    no_finite_optimum = c("no curve of this kind follows the data",
                          "ninguna curva de este tipo sigue los datos"),
    implausible = c(
      "some values are beyond what any population could have; check the units
       and the ages",
      "hay valores imposibles para cualquier poblaci\u00f3n; revise las
       unidades y las edades"
    ),
    stale_rate = c(
      "the rates are used as given, but disagree with the table's other
       columns",
      "se usan las tasas dadas, pero no concuerdan con las dem\u00e1s columnas"
    ),
    age_type = c(
      "the cumulative values look like those at exact ages, but are read as at
       the end of each interval; if so, use age_type = \"exact\"",
      "los valores acumulados parecen de edades exactas, pero se leen al final
       de cada intervalo; si lo son, use age_type = \"exact\""
    ),
    late_start = c(
      "births before the first age are left out of cumulative fertility",
      "la fecundidad acumulada omite los nacimientos previos a la primera edad"
    ),
    narrow_hump = c("a hump of the curve is narrower than the age groups",
                    "una cima es m\u00e1s estrecha que los grupos de edad"),
    counted_sex = c(
      "daughters_only is ignored, as the table says which births it counts",
      "se ignora daughters_only, pues la tabla dice qu\u00e9 nacimientos cuenta"
    ),
    timing = c(
      "the table's mothers are not classed by age as timing says",
      "la tabla no clasifica la edad de las madres como indica timing"
    ),
    missing_parity = c("a group that is averaged has no parity; set ages",
                       "falta la paridez de un grupo promediado; cambie ages"),
    no_ratio = c("P or F is zero in a group that is averaged; set ages",
                 "P o F es cero en un grupo promediado; cambie ages"),
    irregular_rates = c("the rates are too irregular",
                        "las tasas son demasiado irregulares"),
    no_life_table = c("no life table has the same keys",
                      "ninguna tabla de vida tiene las mismas claves"),
    ages_not_covered = c(
      "the life table does not cover the childbearing ages",
      "la tabla de vida no cubre las edades reproductivas"
    ),
    no_survivors = c("nobody survives to the childbearing ages",
                     "nadie sobrevive hasta las edades reproductivas"),
    other_sex = c("the life table is that of men",
                  "la tabla de vida es de hombres"),
    stale_mortality = c("the life table's columns disagree",
                        "las columnas de la tabla de vida no concuerdan"),
    total = c("the values do not add up to the file's own total",
              "los valores no suman el total que da el archivo"),
    cut_off = c("the file may be cut off", "el archivo puede estar incompleto"),
    high_rate = c("a rate is too high for a large population",
                  "hay una tasa demasiado alta para una poblaci\u00f3n grande"),
    mixed_units = c("the schedules seem to be in different units",
                    "las series parecen estar en unidades distintas"),
    pooled_births = c(
      "the births may cover several years, but are taken as one year's",
      "los nacimientos pueden ser de varios a\u00f1os, pero se toman como de
       uno"
    ),
    similar_keys = c(
      "names that differ only by case, accents or spaces are kept apart",
      "se distinguen nombres que solo difieren en may\u00fasculas, tildes o
       espacios"
    ),
    subgroup_factor = c(
      "the survey's all-women factor was not made for these groups",
      "el factor de todas las mujeres no se calcul\u00f3 para estos grupos"
    )
  )
}

condition_kind <- function(condition) {
  sub("^fecundr_[a-z]+_", "", class(condition)[1L])
}

# A kind with no wording here is named, with the function that explains it.
report_reason <- function(kind, method, say) {
  words <- report_reasons()[[kind]] %||% c(
    "{1}() raised the problem \"{2}\"; run it for the details",
    "{1}() se\u00f1al\u00f3 el problema \"{2}\"; vea all\u00ed los detalles"
  )
  fill_in(say(words[1L], words[2L]), method, kind)
}

warning_notes <- function(warnings, method, say) {
  kinds <- setdiff(vapply(warnings, condition_kind, ""),
                   c("failures", "partial_ages", "no_mortality"))
  reasons <- vapply(kinds, report_reason, "", method, say)
  report_notes(if (length(kinds) > 0L) sentence(reasons), say)
}

# Calls the package's function `method`. Gives its `value`, NULL if it refused,
# and the `notes` on whatever it refused or warned of.
report_attempt <- function(method, say, ...) {
  warnings <- list()
  refusal <- NULL
  value <- tryCatch(
    once_told(withCallingHandlers(
      get(method, mode = "function")(...),
      fecundr_warning = function(warning) {
        warnings[[length(warnings) + 1L]] <<- warning
      }
    )),
    fecundr_error = function(error) {
      refusal <<- error
      NULL
    }
  )
  notes <- warning_notes(warnings, method, say)
  if (!is.null(refusal)) {
    notes <- c(notes, report_notes(say = say, fill_in(
      say("{1}() gave no result: {2}.", "{1}() no dio resultado: {2}."),
      method, report_reason(condition_kind(refusal), method, say)
    )))
  }
  list(value = value, notes = notes, method = method, refusal = refusal)
}

# A note for each `status` that left schedules without a result.
failure_notes <- function(status, labels, method, say) {
  kinds <- unique(status[!was_fitted(status)])
  report_notes(say = say, vapply(kinds, function(kind) {
    fill_in(
      say("{1}() gave no result for {2}: {3}.",
          "{1}() no dio resultado para {2}: {3}."),
      method, some_labels(labels[status == kind], say),
      report_reason(kind, method, say)
    )
  }, ""))
}

some_labels <- function(labels, say) {
  paste0(
    paste(utils::head(labels, 3L), collapse = "; "),
    if (length(labels) > 3L) {
      fill_in(say(" and {1} more", " y {1} m\u00e1s"),
              report_count(length(labels) - 3L, say))
    }
  )
}
