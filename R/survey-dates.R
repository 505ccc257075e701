# Century-month codes count months, with January 1900 as 1.

history_year <- function(code) {
  1900L + (code - 1L) %/% 12L
}

history_january <- function(year) {
  12 * (year - 1900) + 1
}

history_month_label <- function(code) {
  sprintf("%d-%02d", history_year(code), (code - 1L) %% 12L + 1L)
}

history_date_months <- function(dates) {
  distinct <- unique(dates)
  parts <- as.POSIXlt(distinct)
  codes <- history_january(parts$year + 1900) + parts$mon
  codes[vctrs::vec_match(dates, distinct)]
}

# Century-month codes of the years 0 to 3000, in any calendar.
history_month_limits <- c(-22799, 13212)

# Century-day codes, such as DHS's v008a and b18, are too large to be months.
# Those of 1936 to 2099 are recognised.
in_century_days <- function(x) {
  if (!is.numeric(x) || max(-Inf, unclass(x), na.rm = TRUE) <= 13212) {
    return(FALSE)
  }
  days <- as.vector(unclass(x))
  days <- days[!days %in% c(NA, 99997:99999)]
  length(days) > 0L && all(days > history_month_limits[2L] & days <= 73050)
}

# Numbers as century months. IPUMS fills an empty slot with nines; codes that
# end in 7 or 8 mark a date that is inconsistent or unknown.
history_date_codes <- function(x) {
  if (max(-Inf, x, na.rm = TRUE) < 9997) {
    return(x)
  }
  unknown <- x %in% c(9997:9998, 99997:99998)
  x[unknown | x %in% c(9999, 99999)] <- NA
  if (in_century_days(x)) {
    # Day 1 is 1 January 1900, a year that the code takes for a leap year.
    x <- history_date_months(as.Date("1899-12-30") + x)
  }
  replace(x, unknown, Inf)
}

inform_century_days <- function(columns) {
  days <- names(Filter(in_century_days, columns))
  if (length(days) > 0L) {
    inform_fecundr("century_days", "Read {.var {days}} as century-day codes.")
  }
}
