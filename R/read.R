#' Read a schedule from a file
#'
#' Reads a fertility table as it was downloaded or saved, and says in one
#' message what it understood: the columns, the unit, the keys and what it set
#' aside. Where a file can be read in two ways, it stops and names the argument
#' that settles the matter. `vignette("your-data", "fecundr")` has examples.
#'
#' @section Files:
#' * Text separated by commas, semicolons, tabs, bars or spaces, plain or
#'   gzipped, with any line ends, in UTF-8, UTF-16 or Windows-1252.
#' * Excel workbooks (`.xlsx`, `.xls`), if the readxl package is installed.
#' * Decimal points or commas; points, commas, spaces or apostrophes for
#'   thousands; flags after a number (`0.05 p`, `12*`, `12 (1)`).
#' * Missing values as an empty cell, `NA`, `.`, `..`, `...`, `:`, `n.d.` or a
#'   dash. Among counts of births a dash is zero, and so is an empty cell of a
#'   wide table.
#'
#' @section Layouts:
#' Headers may be in English, Spanish, Portuguese or French, and may take up to
#' three rows. Titles, blank rows and footnotes are passed over. See
#' [as_schedule()] for the age labels.
#'
#' | Layout | As in | Keys |
#' |---|---|---|
#' | A row for each age | Human Fertility Database, UN CSV | its columns |
#' | The same, with `indicator` and `value` | CEPALSTAT | its columns |
#' | Years across | Eurostat, INEGI, wpp2019 | `year` or `period` |
#' | Ages across | UN workbooks, IBGE | its columns |
#' | Places or groups across | a class handout | `series` |
#' | Blocks under headings | a yearbook | `section` |
#' | Saved by [write.csv()] or [write.csv2()] | any schedule | as they were |
#'
#' A column of years is renamed `year`, and one of cohorts `cohort`; other keys
#' keep their names. A long table keeps its other columns, such as rates by
#' birth order. The figures of a wide table are called `value`, so
#' `parity = "value"` says that they are parities.
#'
#' Totals are set aside, as are schedules with no data. Where groups repeat
#' single ages, the single ages are used if they are all there. Births of
#' unstated age are shared out: those at each age are multiplied by
#' \eqn{1 + U / B}, for \eqn{U} unstated and \eqn{B} stated births. So are
#' women.
#'
#' @section Measures and units:
#' A table may give rates, births with women, cumulative fertility, or mean
#' parities (or children ever born with women), and parities may stand beside
#' the rest. Counts said to be in thousands are multiplied out.
#'
#' The unit of the rates comes from the counts beside them, the header or the
#' title, provided that the values allow it. Failing those, rates of at most 1
#' are per woman, and rates that would give 1 to 10 children per woman are per
#' 1,000. These cases are errors until you settle them:
#'
#' | Case | Argument |
#' |---|---|
#' | Unlabelled whole numbers: births, or rates per 1,000 | `women` or `per` |
#' | Percentages of total fertility | `tfr` |
#' | Rates per 100, over five years, or in mixed units | `per` |
#' | `1.234`, when no other number shows what the point means | `decimal` |
#' | Two columns that could be the same measure | `rate = "name"`, and so on |
#'
#' @section Limits:
#' A file may have 2 GB once unpacked, 5,000 columns and 500 million cells;
#' more is refused. The table must start within the first 1,000 rows (50 if it
#' is very wide). Tables side by side, stacked tables with different headers,
#' and ages across with several columns under each are not read.
#'
#' Some faults leave no trace, so check the total fertility: a file cut within
#' its very last number, unlabelled five-year rates that are all below 1, and
#' several years' births beside one year's women. Ages are taken as completed
#' years, even where a provider counts the age reached during the year.
#'
#' @param file Path of the file.
#' @param ... Pairs that name the file's columns, as in
#'   `age = "edad", rate = "tef"`, where they are not recognised or you want
#'   others. The names are those of [as_schedule()].
#' @param by Names of the key columns. By default, the year, the place and any
#'   other column that tells schedules apart.
#' @param per What the values are divided by, as in [as_schedule()]. By default
#'   it is worked out.
#' @param sheet Name or number of a workbook's sheet; by default, the first
#'   with a table by age. Several sheets are joined, with `sheet` as a key.
#' @param women For a file of births, the women: a path or a data frame, in any
#'   of the layouts, with the same keys and the same or finer ages. Births at
#'   ages with no women get no rate. `exposure = "name"` then names a column of
#'   this table.
#' @param women_sheet The sheet that holds the women, in `women` or else in
#'   `file`.
#' @param tfr For a file of percentages, total fertility: a number, or a data
#'   frame with the keys and `tfr`.
#' @param decimal The decimal mark, `"."` or `","`. By default it is worked out.
#' @param encoding The encoding of a text file that is in none of the usual
#'   ones, such as `"CP850"` or `"macintosh"`.
#' @return A schedule, as from [as_schedule()], with `rate` in births per woman
#'   per year. The message has the class `fecundr_message_read`.
#' @inherit fertility_summary references
#' @family schedules
#' @export
#' @examples
#' read_schedule(fecundr_example("mexico_1973_1975.csv"))
#'
#' file <- tempfile(fileext = ".csv")
#' writeLines(c(
#'   "Tasas de fecundidad (por mil)",
#'   "Edad;1973;1974",
#'   "15 a 19;109,2;106,1", "20 a 24;287,0;287,2", "25 a 29;330,0;280,5",
#'   "30 a 34;270,2;262,4", "35 a 39;186,8;164,5", "40 a 44;88,7;82,0",
#'   "45 a 49;17,5;17,2", "TGF;6,45;6,00"
#' ), file)
#' fertility_summary(read_schedule(file))
#' unlink(file)
read_schedule <- function(file, ..., by = NULL, per = NULL, sheet = NULL,
                          women = NULL, women_sheet = NULL, tfr = NULL,
                          decimal = NULL, encoding = NULL) {
  path <- check_file(file)
  request <- read_request(rlang::list2(...), schedule_columns, by, per, sheet,
                          decimal, encoding)
  request$primary <- c("rate", "births", "cumulative", "parity", "children",
                       "percent")
  request$measures <- union(request$primary, measure_columns)
  request$carry <- TRUE
  request$tfr <- check_tfr(tfr, per)
  if (!is.null(women) || !is.null(women_sheet)) {
    if (length(women_sheet) > 1L) {
      abort_argument("women_sheet", "one name or number", women_sheet)
    }
    theirs <- names(request$mapping) == "exposure"
    request$women <- read_women(women %||% path, request,
                                request$mapping[theirs], women_sheet)
    request$mapping <- request$mapping[!theirs]
  }
  tables <- lapply(read_tables(path, request), schedule_from_table, request)
  finish_reading(tables, file, "schedule")
}

# The checked arguments. Readers add the `primary` measures, of which a table
# needs one, all the `measures` to look for, and whether to `carry` the rest.
read_request <- function(mapping, known, by, per, sheet, decimal, encoding) {
  named <- unique(unlist(Filter(rlang::is_string, mapping)))
  columns <- vctrs::new_data_frame(rlang::rep_named(as.character(named),
                                                    list(NA)), n = 1L)
  if (!is.null(by) && (!is.character(by) || anyNA(by))) {
    abort_argument("by", "column names, as in `by = \"year\"`", by)
  }
  if (!is.null(per)) {
    check_numbers(per, above = 0, single = is.null(names(per)))
  }
  list(
    mapping = check_mapping(mapping, columns, known), known = known, by = by,
    per = per, sheet = sheet,
    decimal = if (!is.null(decimal)) check_choice(decimal, c(".", ",")),
    encoding = if (!is.null(encoding)) check_string(encoding),
    women = NULL, tfr = NULL
  )
}

check_tfr <- function(tfr, per) {
  if (!is.null(tfr) && !is.null(per)) {
    abort_fecundr("argument", "Give {.arg per} for rates or {.arg tfr} for
                               percentages, not both.")
  }
  if (is.null(tfr) || is.data.frame(tfr)) tfr else
    check_number(tfr, above = 0, max = most_children)
}

schedule_from_table <- function(table, request) {
  table <- children_to_parity(scale_counts(name_value(table, request)))
  table <- settle_rows(settle_keys(table, request))
  check_cumulative_ages(table)
  if (!is.null(request[["women"]])) {
    table <- join_women(table, request[["women"]])
  }
  table <- settle_units(table, request)
  data <- table$data
  if (!has_rates(data) && !"parity" %in% names(data)) {
    abort_births_alone()
  }
  # Some graduations give small negative rates, and these must read back.
  batch <- in_file_rows(
    schedule_batch(data, table$by, need = NULL, negative = table$own), table$row
  )
  negative <- sum(batch$data[["rate"]] < 0, na.rm = TRUE)
  if (negative > 0L) {
    warn_fecundr("negative_rates", "The file has {negative} negative rate{?s}.")
  }
  warn_pooled_births(table, batch)
  table$result <- mark_negatives(batch_schedule(batch))
  table
}

# Several years' births over one year's women would multiply the rates.
warn_pooled_births <- function(table, batch) {
  counted <- has_counts(table$data) && !"rate" %in% names(table$sources)
  if (table$own || !counted) {
    return(invisible())
  }
  words <- text_words(table$sources[c("births", "exposure")])
  pooled <- "period" %in% table$by ||
    text_has(words[1L], "\\b([2-9]|two|three|five|dos|tres|cinco) (years|anos)")
  rate <- replace(batch$data[["rate"]], is.na(batch$data[["rate"]]), 0)
  totals <- cpp_sum_runs(rate * batch$data$width, batch$offsets)
  if ((pooled && !text_has(words[2L], "expos|years|anos")) ||
        stats::median(totals) > most_total_fertility) {
    warn_fecundr("pooled_births", c(
      "The births may cover more than one year, but are taken as one year's.",
      i = "If so, the women must be multiplied by the number of years."
    ))
  }
}

check_cumulative_ages <- function(table) {
  if ("cumulative" %in% names(table$sources) && !"age" %in% table$mapped &&
        text_has(text_words(table$age_header), "\\bexa[ct]")) {
    abort_fecundr("age", c(
      "Cumulative values by exact age would be read one interval late.",
      i = "Label each row with the interval that ends there: {.val 15-19} for
           exact age 20."
    ))
  }
}

finish_reading <- function(tables, file, noun) {
  result <- if (length(tables) == 1L) tables[[1L]]$result else
    bind_sheets(tables)
  by <- attr(result, "keys")
  n <- sum(vapply(tables, function(table) table$batch$n, 0L))
  told <- unique(unlist(lapply(tables, describe_reading)))
  inform_fecundr("read", c(
    text_bullets(paste0(
      "Read ", text_count(n, noun), " from ",
      text_some(text_as_utf8(basename(file))),
      if (length(by) > 0L) paste0(", by ", text_some(by, "`", 9L)), "."
    ), ""),
    text_bullets(utils::head(told, 12L))
  ))
  result
}

bind_sheets <- function(tables) {
  results <- lapply(tables, `[[`, "result")
  by <- unique(c("sheet", unlist(lapply(results, attr, "keys"))))
  data <- tryCatch(
    vctrs::vec_rbind(!!!lapply(results, plain_table), .names_to = "sheet",
                     .name_repair = "check_unique"),
    error = function(error) {
      abort_fecundr("sheets", c(
        "The sheets have columns that cannot be joined.",
        i = "Read them one at a time."
      ))
    }
  )
  batch <- group_rows(data, by, data$age)
  new_table(batch$data[union(by, names(data))], by,
            setdiff(class(results[[1L]]), c("fecundr_table", "data.frame")))
}

describe_reading <- function(table) {
  sources <- c(age = table$age_header, table$sources)
  columns <- paste0("`", names(sources), "`", ifelse(
    sources == names(sources) | sources %in% c("", "value"), "",
    paste0(" from \"", sources, "\"")
  ))
  measures <- intersect(names(table$sources), names(table$result))
  missing <- sum(vapply(table$result[measures], function(x) sum(is.na(x)), 0L))
  c(
    paste0("Columns: ", toString(columns),
           if (table$wide) paste0("; ", table$across, " across"), "."),
    table$notes,
    if (missing > 0L) paste(text_count(missing, "value is", "values are"),
                            "missing."),
    if (length(table$aside) > 0L) {
      paste0("Set aside: ", paste(table$aside, collapse = "; "), ".")
    }
  )
}
