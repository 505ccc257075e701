# From what the user gave to checked rates, with where they came from.

# The `settings`, with the `batch` of schedules, its `life_table`, any `file`
# or `survey` behind it, and the `warnings` raised on the way.
report_input <- function(x, ..., by, se, life_table, settings) {
  if (!all(nzchar(rlang::names2(rlang::enquos(...))))) {
    abort_fecundr("argument", c(
      "Arguments after {.arg overwrite} must be named.",
      i = "Write them as in {.code per = 1000}."
    ))
  }
  by <- column_names(by)
  mapping <- if (!is.null(se)) list(se = se)
  input <- settings
  warnings <- list()
  withCallingHandlers(
    {
      if (!missing(x) && inherits(x, "fecundr_history")) {
        input$survey <- report_survey(x, ..., !!!mapping, by = by,
                                      ages = settings$ages)
        data <- input$survey$rates
      } else if (!missing(x) && is.character(x)) {
        input$file <- basename(check_string(x, "data_or_file"))
        data <- read_schedule(x, ..., !!!mapping, by = by)
        input$sheet <- rlang::eval_tidy(rlang::enquos(...)[["sheet"]])
      } else {
        data <- as_schedule(any_table(x, "data_or_file"), ..., !!!mapping,
                            by = by)
      }
      if (isTRUE(settings$daughters_only) &&
            !any(meaning_columns %in% names(data))) {
        data$daughters_only <- TRUE
      }
      input$batch <- once_told(
        schedule_batch(data, arg = "data_or_file", whole = FALSE)
      )
      input$life_table <- report_life_table(life_table)
    },
    fecundr_warning = function(warning) {
      warnings[[length(warnings) + 1L]] <<- warning
    }
  )
  birth_sex_ratio(settings$sex_ratio, input$batch)
  check_parity_settings(input)
  c(input, list(warnings = warnings))
}

# For work whose warnings and messages the user has had, or will read as notes.
once_told <- function(work) {
  suppressMessages(suppressWarnings(work, classes = "fecundr_warning"),
                   classes = "fecundr_message")
}

# The `rates` of a history, the `totals` that carry their intervals, and the
# `arguments` of both.
report_survey <- function(history, ..., by, ages) {
  arguments <- c(rlang::list2(...), list(by = by, ages = ages))
  unknown <- setdiff(names(arguments), names(formals(period_rates))[-1L])
  if (length(unknown) > 0L) {
    abort_fecundr("argument", c(
      "Unknown argument{?s} for a birth history: {.arg {unknown}}.",
      i = "See those of {.fn period_rates}."
    ))
  }
  rates <- rlang::inject(period_rates(history, !!!arguments))
  totals <- tryCatch(
    once_told(rlang::inject(
      survey_tfr(history, !!!arguments[names(arguments) != "thin"])
    )),
    fecundr_error_partial_ages = function(error) NULL
  )
  list(
    rates = rates, totals = totals, women = nrow(history$women),
    interviews = unique(history_year(range(history$women$interview))),
    arguments = utils::modifyList(
      as.list(formals(period_rates))[c("window", "span", "lag")], arguments
    )
  )
}

report_life_table <- function(life_table) {
  if (!is.character(life_table)) {
    return(if (!is.null(life_table)) {
      check_table(life_table, "age", "life_table")
    })
  }
  check_string(life_table)
  withCallingHandlers(read_life_table(life_table), fecundr_error = function(e) {
    abort_fecundr(
      sub("fecundr_error_", "", class(e)[1L]),
      c("Could not read {.arg life_table}.",
        i = "To give it arguments, use
             {.code life_table = read_life_table(file, ...)}."),
      parent = e
    )
  })
}

check_parity_settings <- function(input) {
  given <- c(timing = !is.null(input$timing),
             ages = !is.null(input$ages) && is.null(input$survey))
  if (any(given) && !"parity" %in% names(input$batch$data)) {
    abort_fecundr("argument", c(
      "{.arg {names(which(given))}} {?is/are} for the P/F method, and the data
       have no {.var parity}.",
      i = "Leave {cli::qty(sum(given))}{?it/them} out."
    ))
  }
  if (given[["ages"]]) {
    check_census_ages(input$ages, census_ages)
  }
}
