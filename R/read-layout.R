# From a grid to a table: where its header, body, titles and notes are. A table
# has named `columns` of text, the place of the `age` column, the file's `row`
# for each of its own, the `title` and `footer`, and what to tell the user:
# `notes` and `aside`.

find_table <- function(grid, request) {
  head <- grid_head(grid)
  anchor <- find_anchor(head, request)
  if (is.null(anchor)) {
    abort_no_table(request)
  }
  table <- if (is.null(anchor$blocks)) {
    table_down(grid, head, anchor, request)
  } else {
    table_across(grid, head, anchor)
  }
  table$notes <- c(grid$notes, table$notes)
  table$sheet <- grid$sheet
  table$separator <- grid$separator
  table
}

row_text <- function(cells, joint = " ") {
  text <- do.call(paste, c(unname(split(cells, col(cells))), sep = joint))
  text_swap(text_squish(text), "[, ]+$")
}

table_down <- function(grid, head, anchor, request) {
  age <- anchor$column
  header <- header_rows(head, anchor, grid$spaced)
  parts <- head[header, , drop = FALSE]
  rows <- seq.int(max(header, 0L) + 1L, length(grid$columns[[1L]]))
  is_aged <- per_distinct(grid$columns[[age]][rows], function(labels) {
    age_label_kinds(labels) %in% c("age", "unstated")
  })
  is_aged[footnote_rows(grid, rows, age)] <- FALSE
  aged <- rows[is_aged]
  if (length(aged) == 0L) {
    abort_no_table(request)
  }
  check_ending(grid, aged)
  sample <- grid_cells(grid$columns, spread_out(aged))
  parts <- align_header(parts, sample, anchor, grid$spaced)
  title <- row_text(head[seq_len(c(header, 1L)[1L] - 1L), , drop = FALSE])
  figures <- setdiff(which(is_figure_column(sample)), age)
  other <- sort_other_rows(grid, rows[!is_aged], aged, list(
    age = age, figures = figures, header = head[header, , drop = FALSE]
  ))
  body <- if (length(other$totals) > 0L) sort(c(aged, other$totals)) else aged
  check_full_rows(grid, aged, parts)
  table <- new_text_table(grid, body, parts, title, other, age)
  table <- add_sections(fill_merged_keys(table, age - 1L), other$headings)
  stack_columns(table, request)
}

footnote_rows <- function(grid, rows, age) {
  first <- if (age > 1L) unique(grid$columns[[1L]]) else character()
  first <- first[text_has(first, "[#*:/)]")]
  notes <- first[is_footnote(first)]
  if (length(notes) > 0L) which(grid$columns[[1L]][rows] %in% notes)
}

# At most 1,000 rows, from all through the table, in runs of 50.
spread_out <- function(rows) {
  if (length(rows) <= 1000L) {
    return(rows)
  }
  rows[outer(0:49, floor(seq(1, length(rows) - 49, length.out = 20L)), `+`)]
}

holds_numbers <- function(sample) {
  kinds <- cell_kinds(sample)
  4 * colSums(is_number_kind(kinds)) >= colSums(kinds == cell_kind[["text"]])
}

is_figure_column <- function(sample) {
  holds_numbers(sample) & colSums(sample != "") > 0L &
    colSums(sample != "" & !per_distinct(sample, is_period)) > 0L
}

header_rows <- function(head, anchor, spaced) {
  above <- head[seq_len(anchor$row - 1L), , drop = FALSE]
  age <- above[, anchor$column]
  others <- above[, -anchor$column, drop = FALSE]
  kinds <- cell_kinds(others)
  period <- per_distinct(others, is_period)
  last <- max(which(head[anchor$row, ] != ""))
  possible <- rowSums(is_number_kind(kinds) & !period) == 0L &
    rowSums(kinds == cell_kind[["text"]] | period) > 0L &
    (rowSums(above != "") > 1L | above[, last] != "") &
    !text_words(age) %in% c("total", "totales")
  top <- anchor$named
  if (top > 0L && (any(others[top, ] != "") || isTRUE(possible[top + 1L]))) {
    # Years or units may follow, under an age header merged downwards.
    follows <- possible & text_has(age, "^(\\(.*\\))?$")
    bottom <- top + sum(cumprod(c(follows[-seq_len(top)], FALSE)))
  } else if (any(possible)) {
    top <- bottom <- max(which(possible))
  } else {
    return(integer())
  }
  seq.int(if (spaced) top else spanning_top(above, top, bottom), bottom)
}

# Rows above a header belong to it if they label groups of its columns.
spanning_top <- function(above, top, bottom) {
  while (top > 1L && bottom - top < 2L) {
    upper <- above[top - 1L, ]
    names <- above[top, ][above[top, ] != ""]
    spans <- any(upper[-1L] != "") &&
      (upper[1L] == "" || (top == bottom && anyDuplicated(names) > 0L))
    if (!spans) break
    top <- top - 1L
  }
  top
}

# Gives every column of figures a header, or refuses: a row with more cells
# than the header would put its figures under the wrong names.
align_header <- function(parts, sample, anchor, spaced) {
  used <- which(colSums(sample != "") > 0L)
  if (nrow(parts) == 0L) {
    if (sum(is_figure_column(sample)[-anchor$column]) > 1L) {
      abort_fecundr("no_header", c(
        "The table has no header, and more than one column of figures.",
        i = "Add a first row that names the columns, such as
             {.val age,births,women}."
      ))
    }
    return(matrix("", 1L, ncol(sample)))
  }
  named <- max(which(colSums(parts != "") > 0L))
  # write.table() and aligned text leave out the header of the first column.
  row_names <- identical(utils::head(sample[, 1L], 3L), c("1", "2", "3"))
  if (max(used) == named + 1L && anchor$named == 0L && (spaced || row_names)) {
    return(cbind("", parts[, -ncol(parts), drop = FALSE]))
  }
  parts
}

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
  fields <- count_fields(charToRaw(paste0(grid$last_line, "\n")),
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
  header <- keep & inner & !note & rowSums(figures == "") == 0L &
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
  excused <- note | opens | after_gap | prose | (summary & !inner)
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
    "A second table, with another header, starts in row {row}.",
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

# `parts` keeps the rows of the header; a column's name is the lowest of them.
new_text_table <- function(grid, body, parts, title, other, age = NULL) {
  columns <- lapply(grid$columns, `[`, body)
  names(columns) <- apply(parts, 2L, function(part) {
    utils::tail(c("", part[part != ""]), 1L)
  })
  used <- names(columns) != ""
  used[!used] <- vapply(columns[!used], function(x) {
    any(text_has(unique(x), "\\S"))
  }, NA)
  place <- cumsum(used)
  list(
    columns = columns[used], parts = parts[, used, drop = FALSE],
    age = place[age], place = place, row = body, title = title[title != ""],
    footer = other$footer, wide = FALSE,
    unended = !is.null(grid$last_line) &&
      max(body) == length(grid$columns[[1L]]),
    aside = if (length(other$footer) > 0L) {
      paste0(text_count(length(other$footer), "note"), " (",
             text_some(other$footer, most = 1L), ")")
    }
  )
}

# A key that is merged over several rows is stored in the first alone.
fill_merged_keys <- function(table, last) {
  for (j in seq_len(c(0L, table$place)[last + 1L])) {
    x <- table$columns[[j]]
    given <- nzchar(x)
    if (all(given) || !given[1L] || key_roles(names(table$columns)[j]) ==
          "aside" || any(given[-1L] & x[-1L] == x[-length(x)])) {
      next
    }
    table$columns[[j]] <- x[given][cumsum(given)]
    table$notes <- c(table$notes, paste0(
      "Empty cells of `", names(table$columns)[j], "` repeat the one above."
    ))
  }
  table
}

# Headings between the rows become a column. The first may be above the header.
add_sections <- function(table, headings) {
  if (length(headings) == 0L) {
    return(table)
  }
  units <- text_has(headings, "^\\(.*\\)$")
  under <- findInterval(table$row, as.integer(names(headings))[!units])
  if (all(under == under[1L])) {
    table$title <- c(table$title, unname(headings))
    return(table)
  }
  first <- utils::tail(c("", table$title[!text_has(table$title, "^\\(")]), 1L)
  section <- unname(c(first, headings[!units])[under + 1L])
  table$title <- c(table$title, unname(headings[units]))
  table$columns <- c(table$columns, list(section = section))
  table$parts <- cbind(table$parts, "")
  table
}

table_across <- function(grid, head, anchor) {
  top <- anchor$row
  figures <- unlist(anchor$blocks)
  rows <- seq_along(grid$columns[[1L]])[-seq_len(top)]
  count <- function(kinds) {
    Reduce(`+`, lapply(grid$columns[figures], function(column) {
      cell_kinds(column[rows]) %in% cell_kind[kinds]
    }))
  }
  header <- Reduce(`&`, lapply(grid$columns[figures], function(column) {
    column[rows] == column[top]
  }))
  data <- count(c("number", "percent", "no_value", "dash")) > 0L & !header &
    !per_distinct(grid$columns[[1L]][rows], is_footnote)
  if (!any(data)) {
    abort_no_values()
  }
  check_ending(grid, rows[data])
  other <- rows[!data & !header]
  cells <- grid_cells(grid$columns, other)
  inner <- other < max(rows[data])
  aged <- per_distinct(cells, age_label_kinds) == "age"
  if (any(inner & rowSums(aged) >= 3L)) {
    abort_second_table(other[inner & rowSums(aged) >= 3L][1L])
  }
  text <- row_text(cells)
  heading <- inner & text != "" & !is_footnote(text)
  parts <- head[seq.int(max(top - 2L, 1L), top), , drop = FALSE]
  parts[rowSums(parts[, -1L, drop = FALSE] != "") == 0L, ] <- ""
  # Aligned text leaves out the header of its first column.
  sample <- grid_cells(grid$columns, spread_out(rows[data]))
  if (grid$spaced) {
    parts <- head[top, , drop = FALSE]
    aligned <- align_header(parts, sample, list(named = 0L), figures[1L] == 1L)
    anchor$shift <- !identical(aligned, parts)
    parts <- aligned
  }
  check_full_rows(grid, rows[data], parts)
  table <- new_text_table(
    grid, rows[data], parts, row_text(head[seq_len(top - 1L), , drop = FALSE]),
    list(footer = text[!heading & text != ""])
  )
  table <- fill_merged_keys(table, figures[1L] - 1L)
  table <- add_sections(table, rlang::set_names(text, other)[heading])
  stack_ages(table, anchor)
}
