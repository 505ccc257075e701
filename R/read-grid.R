# From bytes or a sheet to a grid: `columns` of text, one element for each row
# of the file, and what is known of the way they were written.

# "  " stands for runs of two spaces or more, and "" for any white space.
grid_separators <- c("\t", ";", "|", ",", "  ", "")

text_grid <- function(bytes, request) {
  bytes <- unquote_lines(bytes)
  lines <- first_lines(bytes)
  sample <- line_bytes(lines)
  best <- list(ages = 0L)
  for (separator in grid_separators) {
    if (!any(grepl(separator, lines, fixed = TRUE, useBytes = TRUE))) next
    grid <- split_bytes(sample, separator, strict = FALSE)
    ages <- find_anchor(grid_head(grid), request)$count %||% 0L
    if (ages > best$ages) {
      best <- list(ages = ages, separator = separator, fields = grid$fields)
    }
    # Wide gaps may part only some of the rows, so single spaces get a try too.
    if (best$ages > 2L && separator != "  ") break
  }
  if (best$ages == 0L) {
    abort_no_table(request, text_as_utf8(lines))
  }
  grid <- split_bytes(bytes, best$separator, best$fields)
  grid$last_line <- unended_line(bytes)
  grid
}

# A CSV file opened into one column of a spreadsheet is saved with each line in
# quotes.
unquote_lines <- function(bytes) {
  pattern <- "^\"((?:[^\"]|\"\")*+)\"$"
  lines <- utils::head(first_lines(bytes), 20L)
  if (!all(grepl(pattern, lines, perl = TRUE, useBytes = TRUE))) {
    return(bytes)
  }
  lines <- sub(pattern, "\\1", byte_lines(bytes), perl = TRUE, useBytes = TRUE)
  line_bytes(gsub("\"\"", "\"", lines, fixed = TRUE, useBytes = TRUE))
}

line_bytes <- function(lines) {
  charToRaw(paste0(lines, "\n", collapse = ""))
}

byte_lines <- function(bytes, n = -1L) {
  with_bytes(bytes, readLines, n = n, warn = FALSE)
}

with_bytes <- function(bytes, read, ...) {
  connection <- rawConnection(bytes)
  on.exit(close(connection))
  read(connection, ...)
}

first_lines <- function(bytes) {
  byte_lines(utils::head(bytes, 2^19), read_limits$head)
}

# The last line, if no line end follows it.
unended_line <- function(bytes) {
  if (bytes[length(bytes)] != as.raw(10L)) {
    text_as_utf8(utils::tail(byte_lines(utils::tail(bytes, 2^16)), 1L))
  }
}

count_fields <- function(bytes, separator) {
  count <- function(quote) {
    with_bytes(bytes, utils::count.fields, sep = separator, quote = quote,
               comment.char = "", blank.lines.skip = FALSE)
  }
  # An unclosed quote is reported later, when the cells are read.
  counts <- tryCatch(suppressWarnings(count("\"")),
                     error = function(error) count(""))
  max(counts, 1L, na.rm = TRUE)
}

# `fields` is a guess from the first lines; one spare column shows if it held.
split_bytes <- function(bytes, separator, fields = NULL, strict = TRUE) {
  spaced <- separator %in% c("  ", "")
  if (separator == "  ") {
    lines <- gsub("^ +| +$", "", byte_lines(bytes), useBytes = TRUE)
    lines <- gsub("[ \t]{2,}", "\t", lines, perl = TRUE, useBytes = TRUE)
    bytes <- line_bytes(lines)
    separator <- "\t"
  }
  survey <- cpp_survey_text(bytes, separator)
  fields <- fields %||% count_fields(bytes, separator)
  columns <- split_columns(bytes, separator, fields + 1L, survey, strict)
  if (any(nzchar(columns[[fields + 1L]]))) {
    fields <- count_fields(bytes, separator)
    columns <- split_columns(bytes, separator, fields + 1L, survey, strict)
  }
  columns <- columns[seq_len(fields)]
  legacy <- !vapply(columns, function(x) survey$ascii || all(validUTF8(x)), NA)
  columns[legacy] <- lapply(columns[legacy], per_distinct, text_as_utf8)
  list(
    columns = split_packed_keys(columns), fields = fields, spaced = spaced,
    separator = separator,
    notes = if (any(legacy)) {
      "Text taken as Windows-1252; if accents look wrong, set `encoding`."
    }
  )
}

split_columns <- function(bytes, separator, fields, survey, strict) {
  check_read_limit(fields - 1, "columns")
  check_read_limit(survey$lines * (fields - 1), "cells")
  quick <- length(bytes) > 2^20 && separator != "" && survey$regular
  columns <- if (quick) fread_columns(bytes, separator, fields, survey$lines)
  columns %||% scan_columns(bytes, separator, fields, strict)
}

scan_columns <- function(bytes, separator, fields, strict) {
  withCallingHandlers(
    with_bytes(
      bytes, scan, what = rep(list(""), fields), sep = separator, quote = "\"",
      na.strings = character(), fill = TRUE, flush = TRUE, multi.line = FALSE,
      blank.lines.skip = FALSE, quiet = TRUE, encoding = "UTF-8"
    ),
    warning = function(warning) {
      if (strict) abort_damaged_file("A quotation mark is never closed.")
      invokeRestart("muffleWarning")
    }
  )
}

# data.table is much faster than scan(), but repairs irregular text by
# guesswork. This gives NULL unless every line became one row, without a word.
fread_columns <- function(bytes, separator, fields, lines) {
  path <- tempfile()
  on.exit(unlink(path))
  # A full first line fixes the number of columns, whatever the titles are.
  parts <- list(line_bytes(paste(rep("x", fields), collapse = separator)),
                bytes, as.raw(if (!is.null(unended_line(bytes))) 10L))
  warned <- FALSE
  read <- function() {
    connection <- file(path, "wb")
    tryCatch(lapply(parts, writeBin, connection), finally = close(connection))
    data.table::fread(
      file = path, sep = separator, header = TRUE, skip = 0L, fill = TRUE,
      colClasses = "character", na.strings = NULL, strip.white = FALSE,
      encoding = "UTF-8", nThread = 1L, showProgress = FALSE, verbose = FALSE,
      data.table = FALSE
    )
  }
  # Leaving fread() at a warning would skip its cleaning up.
  columns <- tryCatch(
    withCallingHandlers(read(), warning = function(warning) {
      warned <<- TRUE
      invokeRestart("muffleWarning")
    }),
    error = function(error) NULL
  )
  if (!warned && length(columns) == fields && nrow(columns) == lines &&
        !anyNA(columns)) {
    unname(as.list(columns))
  }
}

# Eurostat packs the keys into a first column named "unit,age,geo\time".
split_packed_keys <- function(columns) {
  first <- columns[[1L]]
  top <- which(text_has(utils::head(first, 20L), "^\\s*(\\w+,)+\\w+\\\\\\w+"))
  if (length(top) == 0L || length(columns) == 1L) {
    return(columns)
  }
  first[top[1L]] <- text_swap(first[top[1L]], "\\\\.*")
  parts <- strsplit(first, ",", fixed = TRUE)
  keys <- lapply(seq_along(parts[[top[1L]]]), function(i) {
    key <- vapply(parts, `[`, "", i)
    replace(key, is.na(key), "")
  })
  c(keys, columns[-1L])
}

# Some rows of a grid as a matrix of tidy text. Ruled lines count as blank.
grid_cells <- function(columns, rows) {
  cells <- matrix(as.character(unlist(lapply(columns, `[`, rows))),
                  length(rows), length(columns))
  per_distinct(cells, function(text) {
    text_swap(text_squish(text), "^:?[-=_]{4,}:?$")
  })
}

grid_head <- function(grid) {
  rows <- min(length(grid$columns[[1L]]), read_limits$head,
              max(50L, 5e4 %/% length(grid$columns)))
  grid_cells(grid$columns, seq_len(rows))
}
