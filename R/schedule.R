#' Make a fertility schedule
#'
#' A schedule is a data frame with one row for each age interval. Every
#' function of the package accepts a plain data frame with the column names
#' below, in any order of rows. `as_schedule()` maps other names and units,
#' checks the values, and remembers the keys so that later calls need no `by`.
#'
#' @section Columns:
#' | Column | Meaning |
#' |---|---|
#' | keys | Any columns that tell schedules apart, such as `country`, `year` |
#' | `age` | Start of the interval in completed years, or a label |
#' | `width` | Length of the interval in years |
#' | `rate` | Births per person per year |
#' | `births`, `exposure` | Births and person-years behind the rate |
#' | `se` | Standard error of the rate |
#' | `se_shared` | The part of `se` that is common to a schedule's ages |
#' | `cumulative` | Children per woman at the end of the interval |
#' | `parity` | Mean children ever born to women now in the interval |
#' | `Lx` | Person-years lived in the interval, per birth |
#' | `survival` | Survival from birth to the interval's midpoint |
#' | `daughters_only`, `sons_only` | `TRUE` if one sex of births is counted |
#' | `truncated` | `TRUE` where the interval was only partly lived |
#'
#' Where there is no `rate`, it is `births / exposure`, or else the rise in
#' `cumulative` over the width. A missing rate is never taken as zero: missing
#' values at the oldest ages make a truncated schedule. Two rates of one
#' schedule have the product of their `se_shared` as their covariance.
#'
#' Methods leave out `truncated` cells, with a message. In a table with no
#' `cohort` column, two kinds stay: those of a schedule that reaches age 45,
#' since a survey's last group is always a little cut, and those of a year that
#' is not yet over.
#'
#' A table that lacks the package's names may use the usual ones in English,
#' Spanish, Portuguese or French, such as `edad`, `asfr`, `tef`, `nacimientos`
#' and `women`. A message says how they were read.
#'
#' @section Other objects:
#' | Object | Read as |
#' |---|---|
#' | Vector | Rates: 7 for 15-19 to 45-49, 35 for 15 to 49, or named by age |
#' | Matrix or array | Rates, with ages along one side and keys along the rest |
#' | `xtabs()`, `table()` | The same; but the counts of `table()` are `births` |
#' | `demogdata`, `vital` | Their rates and women, by series and year |
#'
#' A side without a name gives the key `year` if it is labelled with years, and
#' otherwise `schedule`. The demography and vital packages keep some rates per
#' 1,000: they are read so, with a message, if any is above 2.
#'
#' @section Keys:
#' Keys survive subsetting, `rbind()` and dplyr. The column that
#' `dplyr::bind_rows(.id = )` adds is a key. So is one that you add to schedules
#' before stacking them, if their ages would repeat without it. A CSV file keeps
#' no keys: [read_schedule()] finds them again, and after `read.csv()` the error
#' names the `by` to use.
#'
#' Where the first table is the package's, `rbind()` fills the columns that some
#' tables lack: `daughters_only` and `sons_only` with `FALSE`, and others with
#' `NA` and a message. Keys, `age`, `width` and `rate` are never filled.
#'
#' @section Warnings:
#' * `rate` differs from `births / exposure` by more than 0.5% and the rounding
#'   of the three columns, which for rates is at least 0.0005. `rate` is used.
#' * The rates add up to more than 14 children, by over three standard errors
#'   where those are known, or there are births before age 10 or from age 85.
#'   Results with a `status` then say `"implausible"`.
#' * `cumulative` is 0 at age 15, as values at exact ages are, and `age_type`
#'   was not given.
#'
#' @section Ages:
#' Labels may be in English, Spanish, Portuguese or French, in any case, with or
#' without accents.
#'
#' | Kind | Examples |
#' |---|---|
#' | Group | `15-19`, `15 a 19`, `De 15 a 19 anos`, `Y15-19` |
#' | Single age | `15`, `15 years`, `Y15` |
#' | Open below | `<15`, `Under 15`, `Menor de 15`, `12-` (12 and under) |
#' | Open above | `45+`, `50 y mas`, `50 ans ou plus`, `Y_GE50` |
#' | `10-14` made a date by a spreadsheet | `Oct-14`, `14-oct`, `2014-10-01` |
#'
#' An open group is as wide as its neighbour. Groups that share their limits,
#' as `15-20` and `20-25` do, are five years wide. `Over 50` starts at 50 after
#' `45-49`, and otherwise at 51. The labels of `cut(right = FALSE)` are read as
#' they stand. Those of `cut()` by default are read if their limits are 14, 19
#' and so on; with 15 and 20 they are refused, as the group may start at 15 or
#' at 16.
#'
#' Codes with value labels, as from Stata or SPSS, are read by their labels. In
#' other columns, a code labelled as unknown is missing. Labelled keys keep
#' their type, and print as their labels.
#'
#' With plain numbers, each interval runs to the next age and the last is as
#' wide as the one before. Ages such as 15, 20, 30, 35 are refused as a lost row
#' unless a `width` column confirms them. Rows of totals or of unstated age are
#' refused here; [read_schedule()] deals with them.
#'
#' @param data A data frame, a vector or matrix of rates, a `table()`, or an
#'   object of the demography or vital package.
#' @param ... Pairs that map the schedule's names to yours, as in
#'   `age = "edad", rate = "tef"`, with or without the quotes. If you already
#'   have a column of that name, it is kept with `_original` added.
#' @param by Names of the key columns, with or without quotes. By default, the
#'   keys that the table carries from [as_schedule()], [read_schedule()], an
#'   earlier result or `dplyr::group_by()`.
#' @param per What the values are divided by: `1000` for rates per 1,000, `5`
#'   for rates that cover five years. It applies to `rate`, `se` and
#'   `cumulative`, or to `parity` in a table with none of them. To choose the
#'   columns, name them: `per = c(rate = 1000, parity = 1000)`.
#' @param age_type What `age` means. `"completed"` is age at last birthday.
#'   `"reached"` is the age reached during the calendar year, whose intervals
#'   start half a year earlier. `"exact"` says that `cumulative` is the value at
#'   that birthday, as textbooks print it, and not at the end of the interval.
#'   The default is `"completed"`, with a warning if the values look exact.
#' @return A data frame of class `fecundr_schedule`, sorted by keys and age,
#'   with the keys first and every other column kept.
#' @inherit fertility_summary references
#' @family schedules
#' @export
#' @examples
#' tasas <- data.frame(
#'   edad = c("15-19", "20-24", "25-29", "30-34", "35-39", "40-44", "45+"),
#'   tef = c(109.2, 287.0, 330.0, 270.2, 186.8, 88.7, 17.5)
#' )
#' as_schedule(tasas, age = "edad", rate = "tef", per = 1000)
#' as_schedule(c(0.05, 0.12, 0.11, 0.07, 0.03, 0.008, 0.001))
#'
#' textbook <- data.frame(
#'   age = seq(15, 50, 5),
#'   cumulative = c(0, 0.08, 0.593, 1.297, 1.84, 2.171, 2.296, 2.306)
#' )
#' as_schedule(textbook, age_type = "exact")
as_schedule <- function(data, ..., by = NULL, per = 1, age_type = NULL) {
  data <- any_table(data)
  by <- column_names(by, data)
  mapping <- check_mapping(written_mapping(rlang::enquos(...), data), data)
  data <- rename_columns(data, mapped_names(names(data), mapping))
  data <- apply_units(recognise_columns(data, "data"), per)
  if (is.character(by)) {
    by <- by[!by %in% mapping | by %in% names(data)]
  }
  need <- if (!"parity" %in% names(data)) "rate"
  batch_schedule(
    schedule_batch(data, by, need, age_type = age_type, whole = FALSE)
  )
}

check_mapping <- function(mapping, data, known = schedule_columns) {
  targets <- rlang::names2(mapping)
  if (!all(targets %in% known) || anyDuplicated(targets) > 0L) {
    abort_fecundr("argument", c(
      "Each mapping needs a different one of these names: {.var {known}}.",
      i = "Write them as in {.code age = \"edad\"}, and name {.arg by} and
           {.arg per} in full."
    ))
  }
  for (target in targets) {
    check_string(mapping[[target]], target)
  }
  mapping <- vapply(mapping, identity, "")
  check_table(data, mapping)
  if (anyDuplicated(mapping) > 0L) {
    abort_fecundr(
      "argument",
      "{.var {mapping[duplicated(mapping)]}} can be mapped only once."
    )
  }
  mapping
}

mapped_names <- function(columns, mapping) {
  displaced <- columns %in% setdiff(names(mapping), mapping)
  sources <- match(mapping, columns)
  columns[displaced] <- paste0(columns[displaced], "_original")
  replace(columns, sources, names(mapping))
}

apply_units <- function(data, per) {
  columns <- names(per)
  divisors <- check_numbers(per, above = 0, single = is.null(columns))
  scalable <- intersect(c("rate", "se", "cumulative", "parity"), names(data))
  if (is.null(columns)) {
    if (divisors == 1) {
      return(data)
    }
    columns <- if (length(scalable) > 1L) setdiff(scalable, "parity")
    columns <- columns %||% scalable
  } else if ("rate" %in% columns && "se" %in% setdiff(scalable, columns)) {
    divisors <- c(divisors, per[["rate"]])
    columns <- c(columns, "se")
  }
  if (length(columns) == 0L || !all(columns %in% scalable)) {
    abort_fecundr("argument", c(
      "{.arg per} applies to {.var rate}, {.var se}, {.var cumulative}
       and {.var parity}, where the table has them.",
      x = "Its columns are {.var {names(data)}}.",
      i = "Counts need no {.arg per}."
    ))
  }
  if ("se" %in% columns && "se_shared" %in% names(data)) {
    divisors <- rep_len(divisors, length(columns))
    divisors <- c(divisors, divisors[match("se", columns)])
    columns <- c(columns, "se_shared")
  }
  data[columns] <- Map(
    function(name, divisor) numeric_column(data, name) / divisor,
    columns, divisors
  )
  data
}
