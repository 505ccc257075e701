#' Birth histories from a survey
#'
#' Joins the women of a survey, childless ones included, to their births, and
#' checks every date. The result is the input of [period_rates()],
#' [cohort_rates()] and [survey_tfr()].
#'
#' A date is given as one column of class `Date`, as one column of
#' century-month codes, or as two columns, year then month. All are kept as
#' century-month codes, 12 (year - 1900) + month, so days are ignored. Any
#' calendar of twelve months serves, if every date uses it.
#'
#' Twins are two births, of consecutive orders. Impossible or missing dates and
#' births without a mother are errors that name their rows; the condition's
#' `rows` field lists them all.
#'
#' @param women A data frame with one row for each woman interviewed. Its other
#'   columns are kept, for use in `by`.
#' @param births A data frame with one row for each live birth. For wide data,
#'   the names of the columns of `women` that hold the dates of her births, or a
#'   list of pairs of names (year, month); unused columns are `NA`.
#' @param id The column, or columns, that identify the woman in both tables.
#'   Wide data need none.
#' @param born,interview The columns of `women` with her date of birth and the
#'   date of her interview. `interview` may also be one `Date` for all.
#' @param date The column, or columns, of `births` with the child's date of
#'   birth.
#' @param weight,cluster,stratum Columns of `women` with the sampling weight,
#'   the primary sampling unit and the stratum. By default, columns with these
#'   very names, if there are any. Without clusters each woman is her own.
#'   Clusters in different strata are different clusters.
#' @param all_women_factor For a sample of ever-married women, the column with
#'   the number of women of any marital status for each 100 ever married. It
#'   multiplies exposure, and not births.
#' @return A list of class `fecundr_history` with two data frames. `women` has
#'   `id`, `born`, `interview`, `weight`, any of `cluster`, `stratum` and
#'   `all_women_factor`, `parity` (children ever born) and the other columns;
#'   one whose name was needed gets the suffix `_original`. `births` has the
#'   mother's `id`, `date` and `order`.
#' @references Croft, T. N. et al. (2018). *Guide to DHS Statistics*.
#'   Rockville: ICF.
#' @family surveys
#' @export
#' @examples
#' women <- data.frame(
#'   id = c("Ana", "Luz"),
#'   born = as.Date(c("1991-03-10", "1991-05-02")),
#'   interview = as.Date("2015-09-20")
#' )
#' births <- data.frame(id = "Ana", date = as.Date("2014-01-30"))
#' birth_history(women, births)
#'
#' # Wide columns of century-month codes
#' wide <- data.frame(born = c(1150, 1010), interview = 1400,
#'                    first = c(NA, 1290), second = c(NA, 1333))
#' birth_history(wide, c("first", "second"))$births
birth_history <- function(women, births, id = "id", born = "born",
                          interview = "interview", date = "date",
                          weight = NULL, cluster = NULL, stratum = NULL,
                          all_women_factor = NULL) {
  women <- plain_table(check_table(women, arg = "women"))
  if (missing(births) || is.null(births)) {
    abort_history_births_alone(
      "{.arg births} is absent.",
      "Give the table of women, then the table of births or the names of the
       wide columns."
    )
  }
  wide <- !is.data.frame(births)
  numbered <- wide && identical(id, "id") && !"id" %in% names(women)
  core <- list(
    id = if (numbered) seq_len(nrow(women)) else history_ids(women, id),
    born = history_months(women, born, "born"),
    interview = history_interviews(women, interview)
  )
  design <- list(weight = weight, cluster = cluster, stratum = stratum,
                 all_women_factor = all_women_factor)
  core <- c(core, history_design(women, design))
  dates <- if (wide) {
    history_wide_births(women, births)
  } else {
    history_long_births(plain_table(births), id, date, core$id)
  }
  sources <- c(list(id = id, born = born, interview = interview), design)
  read <- vapply(names(sources), function(role) {
    identical(sources[[role]] %||% role, role)
  }, NA)
  used <- c(names(sources)[read], if (wide) unlist(births))
  new_history(core, dates, unclass(women)[!names(women) %in% used])
}

abort_history_births_alone <- function(problem, remedy,
                                       envir = parent.frame()) {
  abort_fecundr("births_alone", c(
    "A file of births alone cannot give rates.",
    x = problem,
    i = "It leaves out childless women, whose years of exposure count too.",
    i = remedy
  ), envir = envir)
}

# `dates` has each birth's `mother` (a row of the women) and `date`, and for
# messages its `row` in the `table` that it came from.
new_history <- function(core, dates, others) {
  check_history_women(core)
  check_history_births(core, dates)
  ordered <- cpp_order_births(dates$mother, dates$date, length(core$id))
  parity <- diff(ordered$first_birth)
  warn_only_mothers(core, parity)
  births <- list(id = core$id[rep.int(seq_along(parity), parity)],
                 date = ordered$birth_date, order = sequence(parity))
  core$born <- as.integer(core$born)
  core$interview <- as.integer(core$interview)
  core$parity <- parity
  taken <- names(others) %in% c(names(core), history_design_columns)
  names(others)[taken] <- paste0(names(others)[taken], "_original")
  names(others) <- make.unique(as.character(names(others)))
  structure(
    list(women = vctrs::new_data_frame(c(core, others)),
         births = vctrs::new_data_frame(births)),
    class = "fecundr_history"
  )
}

warn_only_mothers <- function(core, parity) {
  teenagers <- if (min(parity) > 0L) core$interview - core$born < 20 * 12
  if (sum(teenagers) >= 20L) {
    warn_fecundr("only_mothers", c(
      "Every woman has had a birth, even the {sum(teenagers)} under age 20.",
      i = "If the women were taken from a file of births, rates will be too
           high: childless women must be there too."
    ))
  }
}

#' @export
print.fecundr_history <- function(x, ...) {
  women <- history_parts(x, "x")$women
  count <- function(n) format(n, big.mark = ",")
  month <- function(code) {
    sprintf("%d-%02d", history_year(code), (code - 1L) %% 12L + 1L)
  }
  design <- survey_design(women)
  strata <- length(design$stratum_sizes)
  cat(
    "Birth histories. Women: ", count(nrow(women)), "; births: ",
    count(nrow(x$births)), "\nInterviews: ",
    paste(unique(month(range(women$interview))), collapse = " to "),
    "; ages: ", paste(unique(range(women$interview - women$born) %/% 12L),
                      collapse = " to "),
    "\nDesign: ", if (all(women$weight == 1)) "unweighted" else "weighted",
    if (!is.null(women[["cluster"]])) {
      c("; clusters: ", count(sum(design$stratum_sizes)))
    },
    if (!is.null(women[["stratum"]])) c("; strata: ", count(strata)),
    if (!is.null(women[["all_women_factor"]])) "; all-women factors",
    "\n", sep = ""
  )
  invisible(x)
}
