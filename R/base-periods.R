# Calendar years and periods, as numbers or as labels such as "1950-1955".

# The first and the last year named; NA for what is neither.
period_limits <- function(x) {
  x <- unlabel(x)
  if (is.numeric(x)) {
    x <- as.double(unclass(x))
    return(list(from = x, to = x))
  }
  x <- as.character(x)
  distinct <- unique(x)
  text <- text_fold(distinct)
  pattern <- "(\\d{4})(?: ?(?:-|/|_|to|a|al) ?(\\d{4}|\\d\\d))?"
  from <- label_number(text, pattern)
  to <- label_number(text, pattern, "\\2")
  # "1995-00" ends in 2000.
  to <- ifelse(is.na(to), from, ifelse(to < 100, from + (to - from) %% 100, to))
  # "2020-03" is a month.
  from[which(to < from | to > from + 50)] <- NA
  rows <- match(x, distinct)
  list(from = from[rows], to = replace(to, is.na(from), NA)[rows])
}

period_start <- function(x) {
  period_limits(x)$from
}

# The year 1950 is centred on 1950.5, and "1950-1954" on 1952.5. The UN's
# "1950-1955" runs from July to July, and is centred on 1953.
period_middle <- function(x) {
  limits <- period_limits(x)
  (limits$from + limits$to + 1) / 2
}

# A column of years as it is, and one of periods as their first years.
first_years <- function(x, name = "year") {
  if (!is.character(x) && !is.factor(x) && !has_value_labels(x)) {
    return(x)
  }
  years <- period_start(x)
  row <- which(is.na(years))[1L]
  if (!is.na(row)) {
    abort_fecundr("value", c(
      "{.var {name}} must hold years, or periods such as {.val 1950-1955}.",
      x = "It is {.val {as.character(unlabel(x)[row])}} in row {row}.",
      i = "Correct it, or remove the row."
    ))
  }
  years
}
