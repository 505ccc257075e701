# Reads age labels into `age`, `width` and `open`. An open group has no width:
# for "above", `age` is its start, and for "below", the exact age at which it
# ends. A bare number has no width either. What is not an age gets `age = NA`.
# The labels are read together, because "over 50" and "15-20" depend on their
# neighbours.
parse_age_labels <- function(labels) {
  text <- simplify_age_labels(labels)
  ages <- closed_age_groups(text)
  number <- function(...) label_number(text, paste0(...))
  bare <- text_has(text, "^\\d{1,3}([.,]\\d+)?$")
  ages$age[bare] <- as.numeric(chartr(",", ".", text[bare]))
  below <- pmax(
    number("(?:<|lt|under|below|less than|younger than|menor(?:es)?(?: de| a|",
           " que)?|menos de|moins de|antes de) ?(\\d+)"),
    number("(?:<=|le|up to|hasta|ate|jusqu.a) ?(\\d+)") + 1,
    number("(\\d+) ?(?:-|", label_and, "(?:under|less|below|younger|menos|",
           "menor(?:es)?|moins))") + 1,
    na.rm = TRUE
  )
  above <- pmax(
    number("(?:>=|ge|a partir de) ?(\\d+)"),
    number("(\\d+) ?(?:(?:", label_and, ")?(?:\\+|plus|over|above|older|more|",
           "up|m.{1,2}s|mais|mayor(?:es)?)|en adelante)"),
    number("\\[(\\d+) ?[,;] ?inf[])]"),
    start_after(number("(?:>|gt|over|above|more than|older than|mas de|",
                       "mayor(?:es)? (?:de|a)|mais de|plus de|\\+) ?(\\d+)"),
                ages),
    na.rm = TRUE
  )
  age <- pmax(ages$age, above, below, na.rm = TRUE)
  age[which(age > oldest_age | below == 0 |
              age + ages$width > oldest_age + 1)] <- NA
  open <- rep("no", length(age))
  open[!is.na(above) & !is.na(age)] <- "above"
  open[!is.na(below) & !is.na(age)] <- "below"
  list(age = age, width = replace(ages$width, is.na(age), NA), open = open)
}

label_and <- "(?:and|or|y|o|e|ou|et|&) ?"

label_number <- function(text, pattern, group = "\\1") {
  pattern <- paste0("^", pattern, "$")
  found <- text_has(text, pattern)
  number <- rep(NA_real_, length(text))
  number[found] <- as.numeric(text_swap(text[found], pattern, group))
  number
}

# Leaves the numbers and the words that relate them.
simplify_age_labels <- function(labels) {
  labels <- as.character(labels)
  labels[is.na(labels) | nchar(labels, "bytes") > 100L] <- ""
  text <- undo_date_labels(text_fold(labels))
  text <- text_swap(text_swap(text, "\u2264", "<="), "\u2265", ">=")
  text <- text_swap(text, "[\u00b9\u00b2\u00b3]", "*")
  # "a.{1,2}os" also matches the Spanish word in a wrong encoding.
  swaps <- c(
    "^['=]|( ?[*]+| [a-z0-9]/| ?\\([a-z0-9]\\))$" = "",
    "^x(\\d+)[.](\\d+)$" = "\\1-\\2", "^(y_?|x)(?=\\d|[lg][te]\\d)" = "",
    "_" = " ", "\\b(de edad|de idade|of age|d.age)\\b" = "",
    "(?<![a-z])(years?|yrs?|a.{1,2}os|ano|ans?|old)(?![a-z])[.]?" = " ",
    "\\b(age[ds]?|edad|idade|cumplidos|completos|revolus)(?![a-z])" = "",
    " +" = " ", "^ | $" = "", "^(de|from|entre|between) (?=\\d)" = ""
  )
  for (i in seq_along(swaps)) {
    text <- text_swap(text, names(swaps)[i], swaps[[i]])
  }
  text
}

closed_age_groups <- function(text) {
  pair <- function(pattern) {
    list(from = label_number(text, pattern),
         to = label_number(text, pattern, "\\2"))
  }
  through <- pair("(\\d+) ?(?:-+|to|a|al|ate|hasta|y|e|et|and) ?(\\d+)")
  spaced <- pair("(\\d\\d) (\\d\\d)")
  until <- pair(paste0(
    "\\[?(\\d+) ?(?:[,;-](?=.*[[)]$)|(?:a|to|-) ?(?:menos de|moins de|under|<)",
    "|[|]-+) ?(\\d+)[[)]?"
  ))
  closed <- pair("\\[(\\d+) ?[,;-] ?(\\d+)\\]")
  # From cut(): "(14,19]" is plain, but "(15,20]" may start at 15 or at 16.
  after <- pair("\\((\\d*[49]) ?[,;] ?(\\d+)\\]")
  # "15-20, 20-25" shares its limits, and so does "[40,45), [45,50]".
  span <- through$to - through$from
  shared <- all(span %% 5 == 0 & span > 0, na.rm = TRUE) &&
    any(stats::na.omit(through$to) %in% through$from)
  age <- pmax(through$from, spaced$from, until$from, closed$from,
              after$from + 1, na.rm = TRUE)
  end <- pmax(
    through$to + !shared, spaced$to + 1, until$to, after$to + 1,
    closed$to + !(closed$from %in% until$to & closed$to %% 5 == 0),
    na.rm = TRUE
  )
  age[which(end <= age)] <- NA
  list(age = age, width = end - age)
}

# "Over 49" starts at 50, but so does "over 50" when it follows 45-49.
start_after <- function(limit, closed) {
  ends <- closed$age + replace(closed$width, is.na(closed$width), 1)
  limit + !(limit %in% ends & !(limit + 1) %in% ends)
}

# Spreadsheets turn 1-4, 5-9, 10-14 and 12-14 into dates, which they show as
# "Oct-14", "14-oct", "14/10/2024", "2014-10-01" or a count of days.
undo_date_labels <- function(text) {
  date <- text
  serial <- text_has(text, "^[345]\\d{4}$")
  date[serial] <- format(as.Date("1899-12-30") + as.numeric(text[serial]))
  months <- c("1" = "jan|ene", "4" = "a[pbv]r", "5" = "ma[yi]", "9" = "se[pt]",
              "10" = "o[cu]t", "12" = "d[ei]c|dez")
  for (month in names(months)) {
    date <- text_swap(date, paste0("\\b(", months[[month]], ")[a-z]*[.]?"),
                      month)
  }
  date <- text_swap(date, "[ t]0?0:00(:00)?z?$")
  dated <- which(
    text_has(date, "^\\d{1,4}([-/.])\\d\\d?\\1\\d{1,4}$") |
      (date != text & text_has(date, "^\\d\\d?[-/ ]\\d{1,4}$"))
  )
  groups <- vapply(strsplit(date[dated], "[-/. ]"), age_group_of_date, "")
  replace(text, dated[groups != ""], groups[groups != ""])
}

age_group_of_date <- function(parts) {
  numbers <- as.numeric(parts)
  year <- c(which(nchar(parts) == 4L), 3L)[1L]
  pair <- numbers[-year]
  # "10-14" is either a day in October or the first of October 2014.
  if (all(pair %in% c(1, 10, 12)) && year <= length(parts)) {
    pair <- c(max(pair), numbers[year] %% 100)
  }
  label <- paste(sort(pair), collapse = "-")
  if (label %in% c("1-4", "5-9", "10-14", "12-14")) label else ""
}

# What a cell of an age column holds: "age", "unstated", "total" (or another
# summary of the ages), "blank" or "other".
age_label_kinds <- function(labels) {
  words <- text_words(labels)
  kind <- rep("other", length(labels))
  kind[text_has(
    words, "^(sub ?)?(totale?s?|tod[ao]s|all|tous|ensemble|sum|suma|soma|tgf|",
    "tfr|tft|isf|icf|gfr|tfg|tbr|grr|cbr|tasas?|taxas?|taux|general|crude|",
    "gross|mean|average|media|promedio|indice|indicateur|descendance|",
    "edad media|idade media|age moyen|(fecundi?dade?|fertility) (total|global)",
    ")\\b"
  )] <- "total"
  kind[text_has(
    words, "^(age |edad |idade )?(unk|unknown|unspecified|ns|ne|n e|ign|",
    "not (stated|specified|reported|known)|ignorad[ao]s?|desconocid[ao]s?|",
    "(no|nao) (especificad|declarad|informad|indicad)[ao]s?|no (consta|sabe)|",
    "(sin|sem) (especificar|especificacion|datos?|informacion|declaracao)|",
    "se ignora|desconhecid[ao]|inconnue?|non (declare|precise)e?)( .)?$"
  )] <- "unstated"
  kind[words == ""] <- "blank"
  kind[!is.na(parse_age_labels(labels)$age)] <- "age"
  kind
}
