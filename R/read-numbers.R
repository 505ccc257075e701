# Cells as numbers. The core reads each cell both ways; here the table settles
# which mark is the decimal one.

# The decimal marks that some cell proves: "0,5" and "1.234.567" prove a comma.
proven_marks <- function(cells) {
  c(".", ",")[cells$proves]
}

table_decimal_mark <- function(table) {
  marks <- lapply(table$columns[-table$age], function(column) {
    cells <- cpp_read_cells(unique(column))
    if (mean(cells$kind == cell_kind[["text"]]) < 0.5) proven_marks(cells)
  })
  marks <- unique(unlist(marks))
  if (length(marks) == 1L) marks
}

# For the columns that are only carried along.
usual_decimal_mark <- function(table) {
  table_decimal_mark(slice_table(table, spread_out(seq_along(table$row)))) %||%
    if (identical(table$separator, ";")) "," else "."
}

# Column `j` as `value` and `kind`. `small` says that values in the thousands
# are not humanly possible.
read_figures <- function(table, j, request, small) {
  text <- table$columns[[j]]
  codes <- cpp_read_cells(as.character(request$na))$point
  if (any(!is.na(codes))) {
    text[is_among(text, codes[!is.na(codes)]) | text %in% request$na] <- "NA"
  }
  cells <- cpp_read_cells(text)
  refuse <- function(kind, rows, problem, hint = NULL) {
    signs <- unique(text[rows][cells$kind[rows] == cell_kind[["text"]]])
    abort_fecundr(kind, c(
      "{.var {names(table$columns)[j]}} {problem}.",
      x = "It is {.val {text_squish(text[rows[1]])}} in row
           {table$row[rows[1]]}.",
      text_bullets(as.character(hint), "i")
    ), remedies = if (length(signs) %in% 1:5) {
      list(remedy("If such a cell is missing", na = c(request$na, signs)))
    } else {
      list(remedy("If points are decimal", decimal = "."),
           remedy("If commas are decimal", decimal = ","))
    })
  }
  marks <- request$decimal %||% proven_marks(cells)
  doubtful <- if (length(marks) != 1L) which(cells$point != cells$comma)
  if (length(marks) == 2L) {
    grouped <- c(doubtful, which(text_has(text, "[.,]\\d+[.,]")))
    if (length(grouped) > 0L) {
      refuse("decimal", grouped, "mixes decimal points and decimal commas",
             "Write all its numbers in the same way.")
    }
    value <- pmax(cells$point, cells$comma, na.rm = TRUE)
    return(check_figures(value, cells$kind, refuse))
  }
  if (length(marks) == 0L && length(doubtful) > 0L) {
    marks <- table_decimal_mark(table) %||%
      if (small) only_possible_mark(cells, doubtful)
    if (is.null(marks)) {
      refuse("decimal", doubtful,
             "has a mark that may be for decimals or for thousands",
             "Give the mark as `decimal`.")
    }
  }
  value <- if (identical(marks, ",")) cells$comma else cells$point
  check_figures(value, cells$kind, refuse)
}

# Rates of "73.318" and "102.644" have decimals. Beside "625", "1.221" may not.
only_possible_mark <- function(cells, doubtful) {
  pointed <- unique(cells$point[doubtful] < cells$comma[doubtful])
  whole <- any(cells$point[-doubtful] >= 100, na.rm = TRUE)
  if (length(pointed) == 1L && !whole) {
    if (pointed) "." else ","
  }
}

check_figures <- function(value, kind, refuse) {
  if (anyNA(value)) {
    unread <- which(is.na(value) & kind >= cell_kind[["number"]])
    if (length(unread) > 0L) {
      refuse("number", unread, "must hold numbers",
             "Correct it, or list the marks for missing values in `na`.")
    }
  }
  list(value = value, kind = kind)
}

# A key or a column that is only carried along, as numbers where nothing is
# lost: "01" stays text, and so do "F" and Namibia's "NA".
convert_column <- function(text, mark, key = FALSE) {
  per_distinct(text, function(text) {
    converted <- utils::type.convert(
      text, na.strings = c("NA", "", if (!key) c(".", "..", "...", ":")),
      dec = mark, as.is = TRUE, numerals = if (key) "no.loss" else "allow.loss"
    )
    if (is.numeric(converted) && !any(text_has(text, "^\\s*0[0-9xX]")) &&
          !(key && length(unique(converted)) < length(unique(trimws(text))))) {
      return(converted)
    }
    text <- text_squish(text)
    if (all(text %in% c("TRUE", "FALSE", "NA", ""))) {
      return(as.logical(text))
    }
    codes <- all(text_has(text, "^[A-Z]{2}$"))
    replace(text, text == "NA" & !codes, NA)
  })
}

holds_numbers <- function(sample) {
  kinds <- cell_kinds(sample)
  4 * colSums(is_number_kind(kinds)) >= colSums(kinds == cell_kind[["text"]])
}
