# Excel workbooks, through readxl.

# The grids of the sheets asked for, or else of the first that holds a table by
# age, named by sheet.
workbook_grids <- function(path, format, request) {
  if (format == "xlsx") {
    check_workbook_archive(path)
  }
  if (!requireNamespace("readxl", quietly = TRUE)) {
    abort_fecundr("package", c(
      "Reading a workbook needs the readxl package.",
      i = "Run {.code install.packages(\"readxl\")}, or save the sheet as CSV."
    ))
  }
  # readxl trusts the extension, and stumbles on some accented paths.
  copy <- tempfile(fileext = paste0(".", format))
  on.exit(unlink(copy))
  file.copy(path, copy, copy.mode = FALSE)
  sheets <- from_workbook(readxl::excel_sheets(copy))
  if (!is.null(request$sheet)) {
    chosen <- choose_sheets(request$sheet, sheets)
    return(lapply(rlang::set_names(chosen), sheet_grid, copy, sheets))
  }
  for (sheet in sheets[order(!text_words(sheets) %in% c("datos", "data"))]) {
    grid <- sheet_grid(sheet, copy, sheets)
    if (!is.null(find_anchor(grid_head(grid), request))) {
      if (length(sheets) > 1L) {
        grid$notes <- paste0(
          "Sheet ", text_some(sheet), "; `sheet` chooses among the others: ",
          text_some(setdiff(sheets, sheet)), "."
        )
      }
      return(rlang::set_names(list(grid), sheet))
    }
  }
  abort_no_table(request)
}

from_workbook <- function(value) {
  tryCatch(suppressWarnings(value), error = function(error) {
    abort_damaged_file("It cannot be opened as a workbook, or has a password.")
  })
}

check_workbook_archive <- function(path) {
  parts <- from_workbook(utils::unzip(path, list = TRUE))
  if (!any(startsWith(parts$Name, "xl/"))) {
    abort_not_a_table("a zip archive, which must be unpacked first")
  }
  check_read_limit(sum(parts$Length), "bytes")
  # One stray cell in a far corner would have readxl fill the whole rectangle.
  for (part in grep("^xl/worksheets/[^/]+xml$", parts$Name, value = TRUE)) {
    connection <- unz(path, part)
    start <- tryCatch(from_workbook({
      open(connection, "rb")
      text_as_utf8(rawToChar(readBin(connection, "raw", 4096L)))
    }), finally = close(connection))
    corner <- regmatches(start, regexec(
      "<dimension ref=\"[A-Z0-9]+:([A-Z]+)([0-9]+)", start
    ))[[1L]]
    if (length(corner) > 0L) {
      digits <- rev(utf8ToInt(corner[2L]) - 64)
      columns <- sum(digits * 26^(seq_along(digits) - 1))
      check_read_limit(columns * as.numeric(corner[3L]), "cells")
    }
  }
}

choose_sheets <- function(sheet, sheets) {
  place <- if (is.character(sheet)) {
    exact <- match(text_as_utf8(sheet), sheets)
    ifelse(is.na(exact), match(text_fold(sheet), text_fold(sheets)), exact)
  } else if (is.numeric(sheet)) {
    match(sheet, seq_along(sheets))
  }
  if (length(place) == 0L || anyNA(place)) {
    abort_argument(
      "sheet", "names or numbers of the workbook's sheets", sheet,
      paste0("The sheets are ", text_some(sheets, most = 40L), ".")
    )
  }
  sheets[unique(place)]
}

sheet_grid <- function(sheet, path, sheets) {
  cells <- from_workbook(readxl::read_excel(
    path, match(sheet, sheets), col_names = FALSE, col_types = "list",
    range = readxl::cell_limits(c(1L, 1L), c(NA, NA)), progress = FALSE,
    .name_repair = "minimal"
  ))
  check_read_limit(ncol(cells), "columns")
  columns <- lapply(unname(as.list(cells)), sheet_text)
  if (length(columns) == 0L) {
    columns <- list("")
  }
  list(columns = split_packed_keys(columns), spaced = FALSE, sheet = sheet)
}

sheet_text <- function(cells) {
  text <- character(length(cells))
  words <- vapply(cells, is.character, NA)
  numbers <- vapply(cells, is.double, NA)
  dates <- vapply(cells, is.object, NA)
  truths <- !words & !numbers & !is.na(cells)
  text[words | truths] <- vapply(cells[words | truths], as.character, "")
  text[numbers] <- number_text(unlist(cells[numbers]))
  text[dates] <- format(
    .POSIXct(as.double(unlist(cells[dates])), "UTC"), "%Y-%m-%d"
  )
  replace(text, is.na(text), "")
}

# A stored number is never in doubt, so it must not look like "1.234".
number_text <- function(x) {
  text_swap(sprintf("%.15g", as.double(x)), "([.]\\d{3})$", "\\10")
}
