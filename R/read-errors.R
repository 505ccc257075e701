# An error from the reader shows the rows that it speaks of, and suggests only
# the calls that it has tried. The stages attach `remedies` to try, and an
# `origin`: a function that gives their `grid`, and the `others` of its sheets.

row_pattern <- "\\b[Rr]ow\\s+\\K\\d+"

from_origin <- function(origin, result) {
  tryCatch(result, fecundr_error = function(error) {
    error$origin <- origin$grid
    error$remedies <- c(error$remedies, lapply(origin$others, function(sheet) {
      remedy("To read another sheet", sheet = sheet)
    }))
    stop(error)
  })
}

# For checks that count the rows that they are given. Their advice is for other
# functions' arguments, so `remedies` for each kind of error take its place.
in_file_rows <- function(result, rows, remedies = list()) {
  tryCatch(result, fecundr_error = function(error) {
    for (part in intersect(c("message", "body"), names(error))) {
      text <- error[[part]]
      found <- gregexpr(row_pattern, text, perl = TRUE)
      regmatches(text, found) <- lapply(regmatches(text, found), function(row) {
        as.character(rows[as.integer(row)])
      })
      error[[part]][] <- text
    }
    advice <- rlang::names2(error$body) == "i" & text_has(error$body, " = ")
    error$body <- error$body[!advice]
    kind <- text_swap(class(error)[1L], "^fecundr_error_")
    error$remedies <- c(error$remedies, remedies[[kind]])
    stop(error)
  })
}

# `read` takes the path and a list of arguments.
read_or_explain <- function(read, path, arguments) {
  force(arguments)
  tryCatch(read(path, arguments), fecundr_error = function(error) {
    budget <- new.env()
    # Each try reads the file again, and most formats are compressed.
    plain <- file_format(path) %in% c("text", "xls")
    budget$tries <- min(max((1e6 + 7e6 * plain) %/% file.size(path), 3), 24)
    try_call <- function(arguments) {
      budget$tries <- budget$tries - 1
      if (budget$tries >= 0) {
        tryCatch(suppressWarnings(suppressMessages(read(path, arguments))),
                 error = identity)
      }
    }
    calls <- working_remedies(error, arguments, try_call, depth = 3L)
    advice <- rlang::names2(error$body) == "i"
    error$body <- c(
      error$body[!advice], show_rows(error),
      rlang::set_names(vapply(calls, describe_remedy, ""),
                       rep("i", length(calls))),
      error$body[advice]
    )
    error$remedies <- lapply(calls, `[[`, "arguments")
    error$origin <- NULL
    stop(error)
  })
}

# A remedy that meets another error may work with one of that error's.
working_remedies <- function(error, arguments, try_call, depth) {
  error$remedies <- lapply(error$remedies, spell_range, arguments$range)
  changed <- lapply(error$remedies, function(remedy) {
    own <- names(remedy$arguments) %in% names(arguments)
    changes <- c(remedy$arguments[own], list(mapping = remedy$arguments[!own]))
    utils::modifyList(arguments, changes, keep.null = TRUE)
  })
  results <- lapply(changed, try_call)
  failed <- vapply(results, inherits, NA, "error")
  # Only the user has the women.
  lacks <- vapply(results, inherits, NA, "fecundr_error_no_women") &
    !inherits(error, "fecundr_error_no_women")
  calls <- Map(c, error$remedies, women = lacks)
  working <- calls[lengths(results) > 0L & (!failed | lacks)]
  for (i in which(failed & depth > 1L)) {
    if (length(working) > 0L) break
    further <- working_remedies(results[[i]], changed[[i]], try_call,
                                depth - 1L)
    working <- lapply(further, function(call) {
      call$when <- paste(unique(c(calls[[i]]$when, call$when)), collapse = ". ")
      call$arguments <- utils::modifyList(calls[[i]]$arguments, call$arguments)
      call
    })
  }
  utils::head(working, 4L)
}

# From a number of rows and columns, within the `range` given, to "B7:K20".
spell_range <- function(remedy, range) {
  size <- remedy$arguments$range
  if (!is.null(size)) {
    limits <- check_range(range %||% ":")
    first <- vapply(limits, min, 0)
    last <- pmin(first + size - 1, vapply(limits, max, 0))
    corner <- function(at) {
      paste0(if (is.finite(at[2L]) && (first[2L] > 1 || last[2L] < Inf)) {
        column_letters(at[2L])
      }, if (is.finite(at[1L])) sprintf("%d", at[1L]))
    }
    remedy$arguments$range <- paste0(corner(first), ":", corner(last))
  }
  remedy
}

describe_remedy <- function(call) {
  values <- vapply(call$arguments, deparse1, "", control = "niceNames")
  paste0(call$when, ": `", toString(paste(names(values), "=", values)), "`",
         if (call$women) ", with `women`", ".")
}

show_rows <- function(error) {
  text <- c(error$message, error$body)
  rows <- unlist(regmatches(text, gregexpr(row_pattern, text, perl = TRUE)))
  lost <- inherits(error, paste0("fecundr_error_", c(
    "no_table", "no_header", "no_values", "missing_column", "ambiguous_columns"
  )))
  if (is.null(error$origin) || (length(rows) == 0L && !lost)) {
    return(character())
  }
  grid <- error$origin()
  above <- grid$above %||% 0L
  rows <- if (length(rows) > 0L) as.integer(rows) - above else
    which(row_text(grid_head(grid)) != "")
  rows <- utils::head(intersect(rows, seq_along(grid$columns[[1L]])), 4L)
  cells <- apply(grid_cells(grid$columns, rows), 1L, paste, collapse = " | ")
  cells <- text_swap(text_swap(cells, "[ |]+$"), "(?<=^.{62}).{4,}", "...")
  rlang::set_names(sprintf("[%d] %s", rows + above, cells),
                   rep(" ", length(rows)))
}
