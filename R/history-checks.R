# What a history must satisfy, when it is made and whenever it is used.

# Century-month codes of the years 0 to 3000, in any calendar.
history_month_limits <- c(-22799, 13212)

# One TRUE stands for all, which is the usual case.
is_history_month <- function(x) {
  if (is.integer(x) && !anyNA(x) && min(x, 0L) >= history_month_limits[1L] &&
      max(x, 0L) <= history_month_limits[2L]) {
    return(TRUE)
  }
  !is.na(x) & x >= history_month_limits[1L] & x <= history_month_limits[2L] &
    x == trunc(x)
}

# One error for all `problems`: a named list of the rows that have each.
abort_history_rows <- function(problems, kind, table, remedy) {
  problems <- problems[lengths(problems) > 0L]
  if (length(problems) == 0L) {
    return(invisible())
  }
  problems <- lapply(problems, function(rows) sort(unique(rows)))
  lines <- vapply(problems, function(rows) {
    more <- length(rows) - 5L
    paste0(if (length(rows) == 1L) "row " else "rows ",
           toString(utils::head(rows, 5L)),
           if (more > 0L) paste(" and", more, "more"))
  }, "")
  rows <- sort(unique(unlist(problems, use.names = FALSE)))
  abort_fecundr(kind, c(
    "{length(rows)} row{?s} of {.arg {table}} cannot be used.",
    text_bullets(paste0(names(problems), ": ", lines, "."), "x"),
    text_bullets(remedy, "i")
  ), rows = rows)
}

check_history_women <- function(women) {
  dated <- is_history_month(women$born) & is_history_month(women$interview)
  age <- (as.double(women$interview) - women$born) / 12
  weight <- women$weight
  factor <- women[["all_women_factor"]]
  strange <- which(dated & (age < 5 | age > oldest_age))
  check_history_unique(women$id)
  abort_history_rows(
    list(
      "Missing identifier" = which(is.na(women$id)),
      "Missing or invalid date of birth or of interview" = which(!dated),
      "Aged under 5 or over 130 when interviewed" = strange,
      "Missing, infinite or negative weight" =
        which(!is.finite(weight) | weight < 0),
      "Weight outside 1e-12 to 1e12" =
        which(weight > 1e12 & weight < Inf | weight > 0 & weight < 1e-12),
      "Missing cluster" = which(is.na(women[["cluster"]])),
      "Missing stratum" = which(is.na(women[["stratum"]])),
      "All-women factor missing, under 100 or over a million" =
        which(is.na(factor) | factor < 100 | factor > 1e6)
    ),
    "women", "women",
    c("Correct them, or remove those women and their births.",
      if (length(strange) > 0L) {
        "One column of numbers is read as century-month codes, not as years."
      })
  )
  if (all(weight == 0)) {
    abort_fecundr("women", c(
      "Every woman has a weight of zero.",
      i = "Check the column named in {.arg weight}."
    ))
  }
}

check_history_unique <- function(id) {
  row <- anyDuplicated(id, incomparables = NA)
  if (row > 0L) {
    abort_fecundr("births_alone", c(
      "{.arg women} must have one row for each woman.",
      x = "Row {row} repeats the identifier of row {match(id[row], id)}.",
      i = "If this is a file of births, it cannot give rates alone: it leaves
           out childless women, whose years of exposure count too.",
      i = "If several columns identify a woman, name them all in {.arg id}."
    ), rows = which(duplicated(id)))
  }
}

check_history_births <- function(women, dates) {
  dated <- is_history_month(dates$date)
  rows <- function(wrong) dates$row[which(wrong)]
  abort_history_rows(
    list(
      "Unknown mother" = rows(is.na(dates$mother)),
      "Missing or invalid date of a birth" = rows(!dated),
      "Birth before the mother's own birth" =
        rows(dated & dates$date <= women$born[dates$mother]),
      "Birth after the mother's interview" =
        rows(dated & dates$date > women$interview[dates$mother])
    ),
    "births", dates$table,
    "Correct or impute them. Leaving births out would lower the rates."
  )
}

# A history is a plain list that may have been edited, so it is checked again.
# Gives `women`, and the births in order as `first_birth` and `birth_date`.
history_parts <- function(history, arg = "history") {
  maker <- "a history from birth_history() or dhs_history()"
  if (!is.list(check_class(history, "fecundr_history", maker, arg))) {
    abort_argument(arg, maker, unclass(history))
  }
  women <- plain_table(check_table(
    history[["women"]], c("id", "born", "interview", "weight"), "women"
  ))
  births <- check_class(history[["births"]], "data.frame", "a data frame",
                        "births")
  women$id <- history_ids(women, "id")
  for (name in c("born", "interview")) {
    women[[name]] <- history_months(women, name, name)
  }
  design <- history_design(women, list())
  women[names(design)] <- design
  check_history_women(women)
  dates <- history_long_births(births, "id", "date", women$id)
  check_history_births(women, dates)
  women$born <- as.integer(women$born)
  women$interview <- as.integer(women$interview)
  sorted <- order(dates$mother, dates$date, method = "radix")
  list(
    women = women, birth_date = as.integer(dates$date[sorted]),
    first_birth = c(0L, cumsum(tabulate(dates$mother, nrow(women))))
  )
}
