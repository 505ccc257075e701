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

table_down <- function(grid, head, anchor, request) {
  age <- anchor$column
  header <- header_rows(head, anchor, grid$spaced)
  parts <- head[header, , drop = FALSE]
  rows <- seq.int(max(header, 0L) + 1L, length(grid$columns[[1L]]))
  is_aged <- per_distinct(grid$columns[[age]], function(labels) {
    age_label_kinds(labels) %in% c("age", "unstated")
  })[rows]
  is_aged[footnote_rows(grid, rows, age)] <- FALSE
  aged <- rows[is_aged]
  if (length(aged) == 0L) {
    abort_no_table(request)
  }
  check_ending(grid, aged)
  sample <- grid_cells(grid$columns, spread_out(aged))
  parts <- align_header(parts, sample, anchor, grid$spaced)
  if (anchor$named > 0L &&
        sum(head[anchor$named, ] == head[anchor$named, age]) > 1L) {
    abort_second_table(anchor$named)
  }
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
  first <- if (age > 1L) text_distinct(grid$columns[[1L]]) else character()
  first <- first[text_has(first, "[#*:/)]")]
  notes <- first[is_footnote(first)]
  if (length(notes) > 0L) which(grid$columns[[1L]][rows] %in% notes)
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
    if (all(given) || !is_merged_key(x, given, names(table$columns)[j])) next
    table$columns[[j]] <- x[given][cumsum(given)]
    table$notes <- c(table$notes, paste0(
      "Empty cells of `", names(table$columns)[j], "` repeat the one above."
    ))
  }
  table
}

is_merged_key <- function(x, given, header) {
  role <- key_roles(header)
  values <- unique(x[given])
  figures <- role == "" && any(is_number_kind(cell_kinds(values))) &&
    !all(is_period(values))
  given[1L] && role != "aside" && !figures &&
    !any(given[-1L] & x[-1L] == x[-length(x)])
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
  # A corner cell that says "Age" is about the row, not the column under it.
  parts[is_age_header(parts)] <- ""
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
