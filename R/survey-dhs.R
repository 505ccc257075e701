#' Birth histories from a Demographic and Health Survey
#'
#' Reads the women's recode (the IR file) of a DHS survey, or any survey with
#' the same variables. Names may be in either letter case.
#'
#' | Variable | Use |
#' |---|---|
#' | `v005` | weight, divided by 1,000,000 |
#' | `v008`, `v011` | dates of the interview and of the woman's birth |
#' | `v021` | cluster; `v001` where `v021` is absent or empty |
#' | `v022` | stratum; none where it is absent or empty |
#' | `b3_01` onward | dates of her births; `b3$01` in SPSS files |
#'
#' Labelled columns used in `by` come back as factors of their labels.
#'
#' @param data A data frame, or the path of a Stata (`.dta`) or SPSS (`.sav`)
#'   file, of which only the columns needed are read. Files need the haven
#'   package.
#' @param births For women without the `b3_01` columns: the births recode (the
#'   BR file), as a data frame or a path. It is joined by `caseid`, and must
#'   hold every birth.
#' @param all_women_factor For a sample of ever-married women, the name of the
#'   all-women factor (times 100), such as `"awfactt"`. It multiplies exposure,
#'   and not births. For subgroups, name the factor made for them, such as
#'   `"awfactu"` for urban and rural areas.
#' @param extra Other columns to keep for use in `by`, such as `"v025"`. By
#'   default, all those of a data frame and none of a file.
#' @inherit birth_history return
#' @inherit birth_history references
#' @family surveys
#' @export
#' @examples
#' recode <- data.frame(
#'   v005 = 1e6, v008 = 1400, v011 = c(1150, 1010, 900), v021 = 1:3, v022 = 1,
#'   b3_01 = c(NA, 1390, 1275), b3_02 = c(NA, 1333, NA)
#' )
#' dhs_history(recode)
dhs_history <- function(data, births = NULL, all_women_factor = NULL,
                        extra = NULL) {
  if (!is.null(all_women_factor)) {
    check_string(all_women_factor)
  }
  if (!is.null(extra) && (!is.character(extra) || anyNA(extra))) {
    abort_argument("extra", "column names, as in `extra = \"v025\"`", extra)
  }
  from_file <- !missing(data) && is.character(data)
  wanted <- c("v001", "v005", "v008", "v011", "v021", "v022", "awfactt", "bidx",
              "b3", all_women_factor, extra,
              if (!is.null(births)) c("caseid", "v201"))
  data <- dhs_table(data, wanted, "data")
  recode <- rlang::set_names(data, dhs_names(names(data)))
  wide <- sort(grep(dhs_birth_pattern, names(recode), value = TRUE))
  check_dhs_recode(recode, wide, births, tolower(c(all_women_factor, extra)))
  core <- dhs_women(recode, all_women_factor, linked = !is.null(births))
  dates <- if (is.null(births)) {
    history_wide_births(recode, wide)
  } else {
    dhs_long_births(births, recode, core$id)
  }
  everything <- is.null(extra) && !from_file
  kept <- names(recode) %in% tolower(extra) |
    (everything & !names(recode) %in% wide)
  new_history(core, dates, unclass(data)[kept])
}

dhs_birth_pattern <- "^b3_[0-9]{2}$"

dhs_names <- function(names) {
  sub("^b3[$.]", "b3_", tolower(names))
}

dhs_table <- function(data, wanted, arg) {
  if (missing(data) || !(is.data.frame(data) || rlang::is_string(data))) {
    abort_argument(arg, "a data frame, or the path of a .dta or .sav file",
                   rlang::maybe_missing(data))
  }
  if (is.character(data)) {
    data <- dhs_read_file(data, tolower(wanted), arg)
  }
  check_table(data, arg = arg)
  data <- plain_table(data)
  check_table(rlang::set_names(data, dhs_names(names(data))), arg = arg)
  data
}

dhs_read_file <- function(path, wanted, arg) {
  stata <- grepl("[.]dta$", path, ignore.case = TRUE)
  if (!stata && !grepl("[.]sav$", path, ignore.case = TRUE)) {
    abort_argument(arg, "a data frame, or the path of a .dta or .sav file",
                   path, hint = "Unzip a download first.")
  }
  if (!utils::file_test("-f", path)) {
    abort_fecundr("file", c(
      "There is no file {.file {path}}.",
      i = "Check the path, and the working directory."
    ))
  }
  if (!requireNamespace("haven", quietly = TRUE)) {
    abort_fecundr("package", c(
      "Reading Stata and SPSS files needs the {.pkg haven} package.",
      i = "Run {.code install.packages(\"haven\")}."
    ))
  }
  read <- if (stata) haven::read_dta else haven::read_sav
  tryCatch(
    {
      columns <- dhs_names(names(read(path, n_max = 0L)))
      needed <- columns %in% wanted | grepl(dhs_birth_pattern, columns)
      rlang::inject(read(path, col_select = !!union(1L, which(needed))))
    },
    error = function(cause) {
      abort_fecundr("file", "Could not read {.file {path}}.", parent = cause)
    }
  )
}

check_dhs_columns <- function(recode, columns, arg) {
  absent <- setdiff(columns, names(recode))
  if (length(absent) > 0L) {
    abort_fecundr("missing_column", c(
      "{.arg {arg}} has no column {.var {absent}}.",
      i = "For a survey with names other than those of DHS, use
           {.fn birth_history}."
    ))
  }
}

check_dhs_recode <- function(recode, wide, births, named) {
  if (length(wide) == 0L && any(c("b3", "bidx") %in% names(recode))) {
    abort_history_births_alone(
      "{.arg data} has a row for each birth, as a BR or KR file does.",
      "Use the women's recode, whose name has IR in it."
    )
  }
  expected <- if (is.null(births)) {
    sprintf("b3_%02d", seq_len(max(length(wide), 1L)))
  } else {
    "caseid"
  }
  check_dhs_columns(recode, c("v005", "v008", "v011", expected, named), "data")
}

dhs_women <- function(recode, all_women_factor, linked) {
  filled <- function(names) {
    Find(function(name) !all(is.na(recode[[name]])), names)
  }
  cluster <- filled(c("v021", "v001")) %||% "v021"
  check_dhs_columns(recode, cluster, "data")
  design <- history_design(recode, list(
    weight = "v005", cluster = cluster, stratum = filled("v022")
  ), by_name = FALSE)
  design$weight <- design$weight / 1e6
  if (!is.null(all_women_factor)) {
    design$all_women_factor <-
      history_numbers(recode, tolower(all_women_factor))
  } else if (is.numeric(recode[["awfactt"]]) &&
             any(history_numbers(recode, "awfactt") > 100, na.rm = TRUE)) {
    warn_fecundr("ever_married", c(
      "{.var awfactt} shows that this is a sample of ever-married women.",
      i = "For the rates of all women, use
           {.code all_women_factor = \"awfactt\"}."
    ))
  }
  c(list(
    id = if (linked) history_ids(recode, "caseid") else seq_len(nrow(recode)),
    born = history_months(recode, "v011", "data"),
    interview = history_months(recode, "v008", "data")
  ), design)
}

dhs_long_births <- function(births, recode, ids) {
  births <- dhs_table(births, c("caseid", "b3"), "births")
  names(births) <- dhs_names(names(births))
  check_dhs_columns(births, c("caseid", "b3"), "births")
  dates <- history_long_births(births, "caseid", "b3", ids)
  if ("v201" %in% names(recode) && !anyNA(dates$mother) &&
      anyDuplicated(ids) == 0L) {
    found <- tabulate(dates$mother, length(ids))
    abort_history_rows(
      list("Fewer or more births than v201 says" =
             which(found != history_numbers(recode, "v201"))),
      "births", "data",
      "Use the BR file: a KR file holds only the births of the last years."
    )
  }
  dates
}
