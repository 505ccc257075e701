# The rows under a header: that they are whole, and what those without an age
# are.

# In text aligned by spaces, a missing cell moves the rest to the left.
check_full_rows <- function(grid, rows, parts) {
  if (is.null(grid$separator)) {
    return(invisible())
  }
  named <- max(which(colSums(parts != "") > 0L), 0L)
  if (named == 0L) {
    return(invisible())
  }
  uneven <- if (grid$spaced) rows[grid$columns[[named]][rows] == ""]
  for (column in grid$columns[-seq_len(named)]) {
    cells <- column[rows]
    surplus <- if (grid$spaced) cells != "" else
      is_number_kind(cell_kinds(cells))
    uneven <- c(uneven, rows[surplus])
  }
  if (length(uneven) > 0L) {
    abort_fecundr("ragged", c(
      "Row {min(uneven)} does not have one cell for each header.",
      i = if (grid$spaced) {
        "Mark empty cells with a dot, and leave two spaces between columns."
      } else {
        "Name every column. If numbers hold commas, put them in quotes or
         separate the columns with semicolons."
      }
    ))
  }
}

# A last line that is short, unended and like the rows before it was cut.
check_ending <- function(grid, rows) {
  last <- length(grid$columns[[1L]])
  if (is.null(grid$last_line) || !(last - 1L) %in% utils::tail(rows, 2L)) {
    return(invisible())
  }
  cells <- grid_cells(grid$columns, c(last - 1L, last))
  fields <- count_fields(line_bytes(grid$last_line),
                         if (grid$spaced) "" else grid$separator)
  packed <- length(grid$columns) - grid$fields
  start <- cells[2L, 1L]
  alike <- start != "" && !is_footnote(start) &&
    (text_has(start, "^[\\d -]+$") ||
       any(startsWith(unique(grid$columns[[1L]][rows]), start)))
  if (alike && fields + packed < max(which(cells[1L, ] != ""))) {
    abort_damaged_file(paste0("Row ", last, " ends before its last column."))
  }
}

# Sorts the rows that hold no age into `totals`, `headings` (named by row) and
# the `footer`. A row with figures that is none of these is an error.
sort_other_rows <- function(grid, rows, aged, shape) {
  labels <- grid$columns[[shape$age]]
  total <- per_distinct(labels[rows], age_label_kinds) == "total"
  totals <- rows[total]
  rows <- rows[!total]
  cells <- grid_cells(grid$columns, rows)
  text <- row_text(cells)
  keep <- text != "" & !text %in% row_text(shape$header)
  after_gap <- rows > max(aged) &
    cumsum(text == "" & rows > max(aged)) > 0L
  label <- cells[, shape$age]
  inner <- rows < max(aged)
  figures <- cells[, shape$figures, drop = FALSE]
  numbers <- rowSums(is_number_kind(cell_kinds(figures))) > 0L
  note <- per_distinct(text, is_footnote)
  header <- keep & inner & !note & rows > aged[1L] &
    rowSums(figures == "") == 0L &
    (is_age_header(label) | (label == "" & !numbers))
  if (any(header) && length(shape$figures) > 0L) {
    abort_second_table(rows[header][1L])
  }
  # "Jalisco" may carry the total of the ages listed under it.
  opens <- keep & inner & !text_has(label, "\\d|^$") &
    labels[aged[findInterval(rows, aged) + 1L]] == labels[aged[1L]]
  opens <- opens & length(unique(label[opens])) > 1L
  summary <- age_label_kinds(cells[, 1L]) == "total"
  prose <- !inner & shape$age == 1L & text_has(label, "^(\\D\\S* \\S+ .*)?$")
  # A row typed with another separator is left in one piece.
  unsplit <- text_has(text, "^\\d.*[ ,;|]\\d*[.,]?\\d+$") & !numbers &
    !text_has(text, "[[:alpha:]]{5}") & !is_period(text)
  label[unsplit] <- text[unsplit]
  excused <- opens | after_gap | prose | ((note | summary) & !inner) |
    (note & !startsWith(text, "*"))
  unread <- which(keep & ((numbers & !excused) | (unsplit & !after_gap)))
  if (length(unread) > 0L) {
    abort_unread_age(label[unread[1L]], rows[unread[1L]])
  }
  heading <- keep & inner & !note & (!numbers | opens)
  text[opens & numbers] <- label[opens & numbers]
  list(totals = totals, footer = text[keep & !heading],
       headings = rlang::set_names(text[heading], rows[heading]))
}

abort_second_table <- function(row) {
  abort_fecundr("second_table", c(
    "A second table, with a header of its own, starts in row {row}.",
    i = "Give each table its own file or sheet. For births and women, see the
         {.arg women} argument."
  ))
}

abort_unread_age <- function(label, row) {
  abort_fecundr("age", c(
    "Row {row} has figures, but no age that can be read.",
    x = "Its age is {.val {label}}.",
    i = "Write it as in {.val 15-19}, {.val Total} or {.val Not stated}, or
         remove the row."
  ))
}
