# Century-month codes count months, with January 1900 as 1.

history_year <- function(code) {
  1900L + (code - 1L) %/% 12L
}

history_january <- function(year) {
  12 * (year - 1900) + 1
}
