# Tools to ask every export the same question twice, and compare its answers.

# Wording thousands of conditions would take most of the time. Warnings are
# kept by kind, since a warning is one way to say why answers differ.
local_plain_conditions <- function(env = parent.frame()) {
  plain <- list(
    abort_fecundr = function(kind, ...) {
      stop(errorCondition(kind, class = paste0("fecundr_error",
                                               c(paste0("_", kind), ""))))
    },
    warn_fecundr = function(kind, ...) {
      warning(warningCondition(kind, class = paste0("fecundr_warning",
                                                    c(paste0("_", kind), ""))))
    },
    inform_fecundr = function(...) NULL
  )
  replace_all <- function(functions) {
    Map(utils::assignInNamespace, names(functions), functions, "fecundr")
  }
  worded <- mget(names(plain), asNamespace("fecundr"))
  withr::defer(replace_all(worded), env)
  replace_all(plain)
}

# The `result` of a call, or NULL if it is refused, and what it `said`. Any
# condition that is not the package's own is a `fault`.
ask <- function(name, arguments) {
  said <- character()
  hear <- function(condition) {
    said <<- c(said, conditionMessage(condition))
    tryInvokeRestart("muffleWarning")
  }
  foreign <- function(condition) list(fault = conditionMessage(condition))
  tryCatch(
    withCallingHandlers({
      result <- do.call(name, arguments, envir = environment(ask))
      list(result = result, tables = answer_tables(result), said = said)
    }, fecundr_warning = hear),
    fecundr_error = function(error) list(said = conditionMessage(error)),
    error = foreign, warning = foreign
  )
}

# All that a result tells, as plain tables.
answer_tables <- function(result) {
  tables <- if (inherits(result, "fecundr_fit")) {
    predicted <- tryCatch(predict(result), fecundr_error = function(error) NULL)
    list(tidy(result), glance(result), augment(result), predicted)
  } else if (inherits(result, "fecundr_history")) {
    list(result$women[setdiff(names(result$women), "id")])
  } else if (is.matrix(result)) {
    list(data.frame(value = c(result)))
  } else if (is.list(result) && is.matrix(result[[1L]])) {
    list(data.frame(place = rep(names(result), lengths(result)),
                    value = unlist(result)))
  } else {
    list(result)
  }
  lapply(Filter(is.data.frame, tables), plain_table)
}

# The columns in which two tables differ, whatever the order of their rows.
# Those in `scaled` may be `factor` times as large.
differing_columns <- function(x, y, scaled = NULL, factor = 1) {
  if (nrow(x) != nrow(y)) {
    return("the number of rows")
  }
  shared <- intersect(names(x), names(y))
  differ <- function(x, y) {
    shared[!vapply(shared, function(name) {
      same_values(x[[name]], y[[name]]) ||
        (name %in% scaled && same_values(factor * x[[name]], y[[name]]))
    }, NA)]
  }
  sorted <- function(table) {
    table[do.call(order, unname(lapply(table[shared], as.vector))), ,
          drop = FALSE]
  }
  found <- differ(x, y)
  if (length(found) > 0L) intersect(found, differ(sorted(x), sorted(y)))
}

same_values <- function(x, y) {
  if (!all(c(mode(x), mode(y)) %in% c("numeric", "complex")) ||
        is.factor(x) || is.factor(y)) {
    return(identical(as.character(x), as.character(y)))
  }
  all(is.na(x) == is.na(y)) &&
    all(x == y | abs(x - y) <= 1e-8 + 1e-5 * abs(x), na.rm = TRUE)
}

# What is wrong with the `second` answer, if anything. Unless `strict`, it may
# be a refusal, or differ with a warning that the first did not have.
disagreement <- function(label, first, second, strict = FALSE,
                         compare = differing_columns, ...) {
  wrong <- c(first$fault, second$fault)
  excused <- !strict && length(setdiff(second$said, first$said)) > 0L
  if (is.null(wrong) && !excused) {
    wrong <- if (length(first$tables) != length(second$tables)) {
      paste("refused:", toString(c(first$said, second$said)))
    } else {
      unlist(Map(compare, first$tables, second$tables, MoreArgs = list(...)))
    }
  }
  if (length(wrong) > 0L) paste0(label, ": ", toString(unique(wrong)))
}

is_history <- function(x) inherits(x, "fecundr_history")

holds_data <- function(x) is.data.frame(x) || is_history(x)

# The arguments with their tables changed by `table`, and `history` in place of
# any history.
with_data <- function(arguments, table = identity, history = NULL) {
  lapply(arguments, function(x) {
    if (is.data.frame(x)) table(x) else if (is_history(x)) history else x
  })
}

# Every place where an export takes data: its name, the argument, and the rest
# of its valid call.
data_slots <- function(calls) {
  unlist(recursive = FALSE, lapply(names(calls), function(name) {
    lapply(names(Filter(holds_data, calls[[name]])), function(argument) {
      list(name = name, argument = argument, arguments = calls[[name]])
    })
  }))
}

ask_with <- function(slot, data, ...) {
  slot$arguments[[slot$argument]] <- data
  slot$arguments[names(list(...))] <- list(...)
  ask(slot$name, slot$arguments)
}

takes_by <- function(name) {
  "by" %in% names(formals(get(name, environment(ask))))
}

# `by` for a table whose `keys` must be named.
keys_for <- function(name, keys) {
  union(keys, eval(formals(get(name, environment(ask)))$by))
}

# Another population's table: less fertility, and later.
unrelated <- function(table) {
  tilt <- 0.6 + 0.3 * (table[["age"]] %||% seq_len(nrow(table))) / 50
  mean_parity <- if (is.double(table[["parity"]])) "parity"
  changed <- c("rate", "births", "marital_births", "married", "married_after",
               "ratio", "single", "bx", "tfr", "marital_rate", mean_parity)
  changed <- intersect(changed, names(table))
  for (name in changed) {
    table[[name]] <- table[[name]] * pmin(tilt, 0.95)
  }
  if (length(changed) == 0L && "women" %in% names(table)) {
    table$women <- round(table$women * 5 * tilt)
  }
  table$cumulative <- NULL
  table
}

# `table` as the place "b", between others.
among <- function(table, ...) {
  parts <- lapply(list(b = table, ...), plain_table)
  stacked <- vctrs::vec_rbind(!!!parts, .names_to = "place")
  stacked[order(stacked$place), names(stacked) != "cumulative"]
}

only_b <- function(answer) {
  answer$tables <- lapply(answer$tables, function(table) {
    table[table[["place"]] %in% "b", , drop = FALSE]
  })
  answer
}

# The ways that a result travels. Stacking puts `other` first, whose attributes
# are the ones that survive.
journeys <- list(
  "rbind() and dplyr" = function(result, other) {
    first <- seq_len(nrow(other))
    stacked <- rbind(other, result)[-first, , drop = FALSE]
    dplyr::bind_rows(other, stacked) |>
      dplyr::slice(-first) |>
      dplyr::select(dplyr::everything())
  },
  csv = function(result, other) {
    file <- withr::local_tempfile(fileext = ".csv")
    utils::write.csv(result, file, row.names = FALSE)
    utils::read.csv(file)
  }
)

# A table of five-year groups by single ages, or the reverse; NULL for others.
other_ages <- function(table) {
  if (!all(c("age", "width", "rate") %in% names(table))) {
    return(NULL)
  }
  if (all(table$width == 1)) {
    return(group_ages(table))
  }
  group <- rep(seq_len(nrow(table)), table$width)
  single <- table[group, names(table) != "cumulative"]
  single$age <- single$age + sequence(table$width) - 1
  for (name in intersect(c(count_columns, "Lx", "population"), names(table))) {
    single[[name]] <- single[[name]] / single$width
  }
  single$width <- 1
  single
}

# The figures that do not depend on how ages are grouped, and how far grouping
# may move each.
headline_slack <- c(
  tfr = 0.15, tfr_adjusted = 0.15, tfr_translated = 0.15, grr = 0.02,
  nrr = 0.02, joint_nrr = 0.02, mean_age = 0.5, generation_length = 0.5,
  intrinsic_rate = 0.001, birth_rate = 0.001, momentum = 0.02, k = 0.05,
  female_births = 0.03, mother_alive = 0.02, births_in_all = 0.15
)

differing_headlines <- function(x, y) {
  headlines <- function(table) {
    if (all(c("rate", "width") %in% names(table))) {
      schedules <- sum(table$age == min(table$age))
      total <- sum(table$rate * table$width, na.rm = TRUE)
      table <- list(births_in_all = total / schedules)
    }
    vapply(table[intersect(names(headline_slack), names(table))], mean, 0,
           na.rm = TRUE)
  }
  gaps <- abs(headlines(x) - headlines(y))
  names(which(gaps > headline_slack[names(gaps)]))
}
