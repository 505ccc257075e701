# Codes with value labels, as haven reads them from Stata and SPSS files.

has_value_labels <- function(x) {
  is.atomic(x) && !is.factor(x) &&
    !is.null(names(attr(x, "labels", exact = TRUE)))
}

# A labelled column as a factor, in the order of its codes. A code without a
# label stands for itself. Any other column is returned as it is.
unlabel <- function(x) {
  if (!has_value_labels(x)) {
    return(x)
  }
  labels <- attr(x, "labels", exact = TRUE)
  codes <- as.vector(unclass(x))
  used <- sort(unique(codes))
  text <- names(labels)[match(used, labels)]
  bare <- used[is.na(text)]
  text[is.na(text)] <- if (is.numeric(bare)) sprintf("%.15g", bare) else bare
  factor(text[match(codes, used)], unique(text))
}

unknown_words <- paste0(
  "\\b(missing|unknown|unspecified|refused|inconsistent|niu|dk|ns nr|ns nc|",
  "(don ?t|do not|does not|doesn t) know|no (answer|response)|",
  "not (stated|specified|reported|known|applicable|in universe)|",
  "ignorad[ao]s?|desconocid[ao]s?|omitid[ao]s?|",
  "(no|nao) (sabe|responde|respondeu|aplica|especificad[ao]|declarad[ao]|",
  "informad[ao])|(sin|sem) (especificar|datos?|informacion|declaracao)|",
  "inconnue?|manquante?|ne sait pas|non (declare|precise)e?)\\b"
)

# The numbers in a column, less the codes that are labelled or declared as
# unknown. Codes that stand for other numbers are refused.
labelled_numbers <- function(x, name) {
  numbers <- as.double(unclass(x))
  labels <- if (has_value_labels(x)) attr(x, "labels", exact = TRUE)
  range <- attr(x, "na_range", exact = TRUE)
  declared <- attr(x, "na_values", exact = TRUE)
  if (is.null(c(labels, range, declared))) {
    return(numbers)
  }
  unknown <- text_has(text_words(names(labels)), unknown_words)
  rows <- which(!is.na(numbers) & numbers %in% c(labels[unknown], declared))
  rows <- union(rows, which(numbers >= range[1L] & numbers <= range[2L]))
  if (length(rows) > 0L) {
    inform_fecundr("value_labels", c(
      "{length(rows)} value{?s} of {.var {name}} {?is/are} labelled as unknown,
       and taken as missing.",
      i = "Codes: {sort(unique(numbers[rows]))}."
    ))
    numbers[rows] <- NA
  }
  refuse_recoded(labels[labels %in% numbers & !is.na(labels)], name)
  numbers
}

refuse_recoded <- function(labels, name) {
  text <- text_fold(names(labels))
  stated <- label_number(text, "(\\d+)(?:[ +-].*)?")
  wrong <- which(stated != labels)[1L]
  if (!is.na(wrong)) {
    abort_fecundr("column_type", c(
      "{.var {name}} must hold numbers, not codes for them.",
      x = "Its code {labels[[wrong]]} is labelled
           {.val {names(labels)[wrong]}}.",
      i = "Replace the codes with the numbers that they stand for."
    ))
  }
}
