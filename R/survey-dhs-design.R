# The women of a DHS, IPUMS-DHS or MICS file, and the design of each survey in
# it.

dhs_women <- function(recode, layout, all_women_factor, stratum, survey) {
  core <- list(
    id = seq_len(nrow(recode)),
    born = history_months(recode, layout$born, "data"),
    interview = history_months(recode, layout$interview, "data"),
    weight = history_numbers(recode, layout$weight) / layout$scale
  )
  check_national_dates(core$interview, layout)
  name <- if (is.null(survey)) {
    dhs_survey_names(recode, layout, core$interview)
  } else {
    # Countries that share a round are still different surveys.
    codes <- intersect(layout$survey, names(recode))
    codes <- codes[vapply(recode[codes], vctrs::vec_unique_count, 0L) > 1L]
    history_labels(recode, union(codes, survey))
  }
  surveys <- survey_rows(c(core, list(survey_name = name)))
  if (!any(layout$cluster %in% names(recode))) {
    check_dhs_columns(recode, layout$cluster[1L], "data")
  }
  core$cluster <- dhs_first_filled(recode, layout$cluster, surveys, NA) %||%
    history_column(recode, intersect(layout$cluster, names(recode))[1L])
  core$stratum <- if (is.null(stratum)) {
    dhs_first_filled(recode, layout$stratum, surveys, 0L)
  } else {
    dhs_first_filled(list(own = history_labels(recode, stratum)), "own",
                     surveys, 0L) %||% history_labels(recode, stratum)
  }
  if (!is.null(all_women_factor)) {
    factor <- list(own = history_numbers(recode, all_women_factor))
    core$all_women_factor <- dhs_first_filled(factor, "own", surveys, 100) %||%
      rep(100, nrow(recode))
  }
  warn_ever_married(recode, surveys, core$all_women_factor)
  core$survey_name <- name
  core
}

# Each woman's survey, or NULL if there is only one. Rounds of one country can
# share a code, so a year without interviews also starts a new survey.
dhs_survey_names <- function(recode, layout, interview) {
  coded <- isTRUE(layout$survey %in% names(recode))
  code <- if (coded) history_key(recode, layout$survey) else ""
  if (length(history_bad_months(interview)) > 0L ||
      (max(interview) - min(interview) <= 13 &&
         vctrs::vec_unique_count(code) == 1L)) {
    return(NULL)
  }
  months <- vctrs::vec_group_id(data.frame(code, interview))
  first <- which(!duplicated(months))
  code <- as.character(code[if (coded) first else rep(1L, length(first))])
  code[is.na(code)] <- "unknown"
  sorted <- order(code, interview[first], method = "radix")
  code <- code[sorted]
  month <- interview[first][sorted]
  starts <- !duplicated(code) | c(FALSE, diff(month) > 13)
  if (sum(starts) == 1L) {
    return(NULL)
  }
  name <- code[starts]
  shared <- name %in% name[duplicated(name)]
  name[shared] <- trimws(paste(name, history_year(month[starts]))[shared])
  name[cumsum(starts)][order(sorted)][months]
}

# For each survey, the first of `columns` that it has filled, or else `blank`.
# NULL if no survey has any. Old files fill an unused column with zeros.
dhs_first_filled <- function(recode, columns, surveys, blank) {
  values <- lapply(columns[columns %in% names(recode)], history_column,
                   data = recode)
  chosen <- vapply(surveys, function(rows) {
    Position(function(x) {
      !x[rows[1L]] %in% c(NA, 0) || !all(x[rows] %in% c(NA, 0))
    }, values)
  }, 0L)
  if (all(is.na(chosen))) {
    return(NULL)
  }
  if (all(chosen %in% chosen[1L])) {
    return(values[[chosen[1L]]])
  }
  values <- lapply(values, as.vector)
  result <- rep(blank, length(values[[1L]]))
  for (i in seq_along(values)) {
    rows <- unlist(surveys[chosen %in% i])
    result[rows] <- values[[i]][rows]
  }
  result
}

warn_ever_married <- function(recode, surveys, factor) {
  if (!any(c("awfactt", "v020", "v501", "v502") %in% names(recode))) {
    return(invisible())
  }
  codes <- function(name) {
    if (is.numeric(recode[[name]])) history_numbers(recode, name)
  }
  national <- codes("awfactt")
  flag <- codes("v020")
  status <- codes("v502") %||% codes("v501")
  signs <- unlist(lapply(surveys, function(rows) {
    if (!any(factor[rows] > 100, na.rm = TRUE)) {
      c("awfactt"[any(national[rows] > 100, na.rm = TRUE)],
        "v020"[any(flag[rows] == 1, na.rm = TRUE)],
        "marital"[sum(status[rows] %in% 1:5) >= 100 && !0 %in% status[rows]])
    }
  }))
  if ("awfactt" %in% signs) {
    warn_fecundr("ever_married", c(
      "{.var awfactt} shows that this is a sample of ever-married women.",
      i = "For the rates of all women, use
           {.code all_women_factor = \"awfactt\"}."
    ))
  } else if (length(signs) > 0L) {
    warn_fecundr("ever_married", c(
      "This is a sample of ever-married women, with no all-women factor.",
      x = "Without single women's exposure, rates at young ages are too high.",
      i = "Add the factor and name it in {.arg all_women_factor}, or ask for
           marital rates with {.arg entry}."
    ))
  }
}
