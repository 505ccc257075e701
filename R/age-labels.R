# Reads age labels into `age`, `width` and `open`. An open group has no width:
# for "above", `age` is its start, and for "below", the exact age at which it
# ends. A bare number has no width either. What is not an age gets `age = NA`.
parse_age_labels <- function(labels) {
  text <- gsub("[[:space:]]", "", labels)
  number <- function(pattern, group = "\\1") {
    found <- grepl(pattern, text)
    as.numeric(ifelse(found, sub(pattern, group, text), NA))
  }
  from <- number("^([0-9]+)-([0-9]+)$")
  to <- number("^([0-9]+)-([0-9]+)$", "\\2")
  from[which(to < from)] <- NA
  above <- number("^([0-9]+)[+]$")
  below <- number("^<([0-9]+)$")
  age <- pmax(from, above, below, number("^([0-9]+)$"), na.rm = TRUE)
  open <- ifelse(is.na(above), ifelse(is.na(below), "no", "below"), "above")
  list(age = age, width = to - from + 1, open = open)
}
