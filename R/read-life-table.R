#' Read a life table from a file
#'
#' Reads the survivors, person-years or death rates of one life table or many,
#' from the same files and layouts as [read_schedule()]. The result can be the
#' `life_table` of [reproduction_rates()].
#'
#' @section Columns:
#' | Column | Meaning | Headers |
#' |---|---|---|
#' | `lx` | Survivors at the exact age | `lx`, `l(x)`, `Survivors` |
#' | `Lx` | Person-years in the interval | `Lx`, `nLx`, `L(x,n)` |
#' | `mx` | Deaths per person-year | `mx`, `nMx`, `m(x,n)`, `Death rate` |
#'
#' `lx` and `Lx` differ only by case, and keep the file's radix. Where a file
#' has lost the case of its headers, the first of two such columns is `lx`, and
#' a lone one is `lx` if it starts from a round radix at age 0. Other columns,
#' such as `qx` and `ex`, are left out. A last, open age group is given the
#' width of the one before it, but its `Lx` is still for all the remaining years
#' of life.
#'
#' @inheritParams read_schedule
#' @param ... Pairs that name the file's columns, out of `age`, `width`, `lx`,
#'   `Lx` and `mx`. The figures of a wide table are called `value`, as in
#'   `mx = "value"`.
#' @param per What `mx` is divided by: `1000` for deaths per 1,000. By default,
#'   what the header or the title says, or else 1.
#' @return A data frame with the keys, `age`, `width` and whichever of `lx`,
#'   `Lx` and `mx` the file has. It remembers its keys.
#' @inherit fertility_summary references
#' @family reproduction
#' @export
#' @examples
#' file <- tempfile(fileext = ".csv")
#' writeLines(c(
#'   "Edad;l(x);L(x,n)", "0;100.000;98.500", "1-4;98.000;391.000",
#'   "5-9;97.600;487.500", "10-14;97.400;486.500"
#' ), file)
#' read_life_table(file, decimal = ",")
#' unlink(file)
read_life_table <- function(file, ..., by = NULL, per = NULL, sheet = NULL,
                            decimal = NULL, encoding = NULL) {
  path <- check_file(file)
  measures <- c("lx", "Lx", "mx")
  request <- read_request(rlang::list2(...), c("age", "width", measures), by,
                          if (!is.null(per)) check_number(per, above = 0),
                          sheet, decimal, encoding)
  request$primary <- request$measures <- measures
  request$carry <- FALSE
  tables <- lapply(read_tables(path, request), function(table) {
    table <- settle_rows(settle_keys(name_mortality(table), request))
    table <- settle_death_rates(tell_survivors_apart(table), request$per)
    batch <- table$batch
    batch$data <- table$data
    batch$rows <- table$row
    found <- intersect(measures, names(table$sources))
    for (name in found) {
      check_column(batch, name)
    }
    check_survivors(batch)
    table$result <- new_table(
      batch$data[c(table$by, "age", "width", found)], table$by
    )
    table
  })
  finish_reading(tables, file, "life table")
}

name_mortality <- function(table) {
  if (!"value" %in% names(table$sources)) {
    return(table)
  }
  context <- table$context$value
  roles <- measure_roles(c(context$labels, context$title))$role
  role <- intersect(roles, c("lx", "Lx", "mx"))
  # "Mortality table" does not say which of its columns this is.
  vague <- identical(role, "mx") && !any(text_has(
    text_words(c(context$labels, context$title)),
    reader_words$rate, "|\\bn?m ?x\\b"
  ))
  if (length(role) != 1L || vague) {
    abort_fecundr("missing_column", c(
      "Nothing says whether the figures are {.var lx}, {.var Lx} or {.var mx}.",
      i = "Say which, as in {.code mx = \"{table$sources[['value']]}\"}."
    ))
  }
  rename_measure(table, "value", role)
}

# Only survivors start from a round number, which matters where the case of a
# header cannot be trusted.
tell_survivors_apart <- function(table) {
  if (!"Lx" %in% setdiff(names(table$sources), table$mapped)) {
    return(table)
  }
  is_radix <- function(name) {
    first <- table$data[[name]][table$data$age == 0]
    length(first) > 0L && all(first %in% 10^(0:7))
  }
  header <- table$sources[["Lx"]]
  if (is_radix("Lx") && !is_radix("lx")) {
    table <- rename_measure(rename_measure(table, "lx", "value"), "Lx", "lx")
    table <- rename_measure(table, "value", "Lx")
    table$notes <- c(table$notes, "`lx` is the column with the radix.")
  } else if (header == "LX" && !"lx" %in% names(table$sources) &&
               !any(table$data$age == 0)) {
    abort_fecundr("ambiguous_columns", c(
      "{.var LX} may be survivors or person-years.",
      i = "Say which: {.code lx = \"LX\"} or {.code Lx = \"LX\"}."
    ))
  }
  table
}

settle_death_rates <- function(table, per) {
  mx <- table$data[["mx"]]
  if (is.null(mx)) {
    if (!is.null(per)) {
      abort_argument("per", "left out for a table with no `mx`", per)
    }
    return(table)
  }
  young <- stats::median(mx[table$data$age < 50], na.rm = TRUE)
  # A title's "per 100,000" is often the radix, so the values must agree.
  stated <- stated_unit(table$context$mx)$per
  per <- per %||% if (isTRUE(young / stated > 2e-5 & young > 0.1)) stated
  if (is.null(per) && isTRUE(young > 0.1)) {
    abort_fecundr("unit", c(
      "{.var mx} must be deaths per person-year.",
      x = "It is typically {format(young)} below age 50.",
      i = "If these are rates per 1,000, use {.code per = 1000}."
    ))
  }
  if (!is.null(per)) {
    table$data[["mx"]] <- mx / per
    table$notes <- c(table$notes, paste0("`mx` divided by ", format(per), "."))
  }
  table
}

check_survivors <- function(batch) {
  lx <- batch$data[["lx"]] %||% double()
  row <- setdiff(which(diff(lx) > 0) + 1L, first_rows(batch))[1L]
  if (!is.na(row)) {
    abort_fecundr("value", c(
      "{.var lx} must not rise with age.",
      x = "It rises to {format(lx[row])} {locate_row(batch, row)}.",
      i = "If these are person-years, name the column with {.arg Lx}."
    ))
  }
}
