# Facts about whole schedules. They ride on a batch's keys, and are looked up by
# key, so that they reach a result however its rows were chosen.

# Logical columns that are constant within a schedule.
meaning_columns <- "daughters_only"

record_meaning <- function(batch) {
  for (name in intersect(meaning_columns, names(batch$data))) {
    flags <- flag_column(batch, name)
    own <- flags[first_rows(batch)]
    row <- which(flags != rep.int(own, diff(batch$offsets)))[1L]
    if (!is.na(row)) {
      abort_fecundr("value", c(
        "{.var {name}} must be the same at every age of a schedule.",
        x = "It changes {locate_row(batch, row)}.",
        i = "Correct it, or check {.arg by}."
      ))
    }
    batch$data[[name]] <- flags
    batch$keys <- record_fact(batch$keys, name, own)
  }
  batch
}

# A column of TRUE and FALSE, as a file may have kept it. A table that lacked
# the column before it was stacked with others has NA, which is FALSE.
flag_column <- function(batch, name) {
  x <- batch$data[[name]]
  if (!is_plain_column(x)) {
    x <- rep("", nrow(batch$data))
  }
  flags <- if (is.numeric(x)) match(unclass(x), 0:1) == 2L else as.logical(x)
  row <- which(is.na(flags) & !is.na(x))[1L]
  if (!is.na(row)) {
    abort_fecundr("value", c(
      "{.var {name}} must be {.code TRUE} or {.code FALSE}.",
      x = "It is not {locate_row(batch, row)}.",
      i = "Correct it, or rename the column if it means something else."
    ))
  }
  flags & !is.na(flags)
}

# `values` has one element for each row of `keys`.
record_fact <- function(keys, name, values) {
  facts <- attr(keys, "facts", exact = TRUE)
  facts[[name]] <- list(keys = plain_table(keys), values = values)
  attr(keys, "facts") <- facts
  keys
}

# The fact for each row of `table`, or NULL if none was recorded. A row that
# stands for several schedules has it if any of them has.
recorded_fact <- function(keys, name, table = keys) {
  fact <- attr(keys, "facts", exact = TRUE)[[name]]
  if (is.null(fact)) {
    return(NULL)
  }
  if (all(fact$values) || !any(fact$values)) {
    return(rep.int(fact$values[1L], nrow(table)))
  }
  shared <- intersect(names(fact$keys), names(keys))
  vctrs::vec_in(plain_table(table)[shared],
                vctrs::vec_slice(fact$keys[shared], fact$values))
}

# Appends the meaning columns of a batch's `keys` to a result that has the keys.
hand_on_meaning <- function(table, keys) {
  for (name in setdiff(meaning_columns, names(table))) {
    table[[name]] <- recorded_fact(keys, name, table)
  }
  table
}
