# From a file to its grids, whatever holds them.

# The grids of the parts asked for (sheets, or files of an archive), or else of
# the first that holds a table by age. They are named by part.
read_grids <- function(path, request, packed = FALSE) {
  format <- file_format(path)
  if (format %in% c("xlsx", "xls", "ods")) {
    copy <- tempfile(fileext = paste0(".", format))
    on.exit(unlink(copy))
    book <- open_workbook(path, copy, format)
    return(choose_grids(book$sheets, book$grid, request))
  }
  if (format == "zip") {
    if (packed) abort_not_a_table("an archive within an archive")
    return(archive_grids(path, request))
  }
  if (!is.null(request$sheet)) {
    abort_argument("sheet", "left out for a file of one table", request$sheet)
  }
  if (format %in% c("rds", "dta", "sav")) {
    return(list(data_frame_grid(read_stored(path, format), "file")))
  }
  bytes <- if (format == "gzip") gzip_bytes(path) else file_bytes(path)
  list(text_grid(decode_bytes(bytes, request$encoding), request))
}

choose_grids <- function(parts, read, request) {
  if (!is.null(request$sheet)) {
    return(lapply(rlang::set_names(choose_sheets(request$sheet, parts)), read))
  }
  first <- NULL
  for (part in parts[order(!text_words(parts) %in% c("datos", "data"))]) {
    # A tab that holds a chart has no cells to read.
    grid <- tryCatch(read(part), fecundr_error_cut_off = identity,
                     fecundr_error_file_format = identity)
    if (inherits(first %||% grid, "error") || is.null(first)) first <- grid
    if (inherits(grid, "error")) next
    head <- grid_head(prepare_grid(grid, request))
    if (!is.null(find_anchor(head, request))) {
      grid$others <- setdiff(parts, part)
      grid$notes <- c(grid$notes, if (length(parts) > 1L) {
        paste0("Sheet ", text_some(part), "; `sheet` chooses among the ",
               "others: ", text_some(grid$others), ".")
      })
      return(list(grid))
    }
  }
  if (inherits(first, "error")) stop(first)
  list(first %||% abort_empty_file())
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
      "sheet", "names or numbers of the file's sheets", sheet,
      paste0("The sheets are ", text_some(sheets, most = 40L), ".")
    )
  }
  sheets[unique(place)]
}

# Several files in an archive are chosen among as sheets are.
archive_grids <- function(path, request) {
  stored <- zip_listing(path)$Name
  stored <- stored[!text_has(text_as_utf8(stored), "/$|(^|/)([.]|__MACOSX)")]
  names <- text_as_utf8(stored)
  read <- function(name, request) {
    copy <- tempfile(fileext = text_swap(name, "^.*?([.]\\w{1,4})?$", "\\1"))
    on.exit(unlink(copy))
    writeBin(zip_bytes(path, stored[match(name, names)]), copy)
    read_grids(copy, request, packed = TRUE)
  }
  if (length(names) == 1L) {
    return(read(names, request))
  }
  inner <- request[names(request) != "sheet"]
  choose_grids(names, function(name) read(name, inner)[[1L]], request)
}

read_stored <- function(path, format) {
  if (format != "rds") {
    check_package("haven", "a Stata or SPSS file")
  }
  data <- from_container(switch(format,
    rds = readRDS(path),
    dta = haven::as_factor(haven::read_dta(file_bytes(path))),
    sav = haven::as_factor(haven::read_sav(file_bytes(path)))
  ))
  if (is.matrix(data)) {
    data <- as.data.frame(unclass(data))
  }
  if (!is.data.frame(data)) {
    abort_not_a_table(paste("an R object of class", class(data)[1L]))
  }
  data
}

data_frame_grid <- function(data, arg) {
  check_table(data, arg = arg)
  if (ncol(data) == 0L || !all(vapply(data, is_plain_column, NA))) {
    abort_argument(arg, "a table of plain columns", data)
  }
  labels <- attr(data, "row.names")
  columns <- c(if (is.character(labels)) list(labels), as.list(data))
  cell_grid(unname(Map(function(name, x) {
    text <- if (is.numeric(x)) number_text(x) else as.character(x)
    text_as_utf8(enc2utf8(c(name, replace(text, is.na(x), "NA"))))
  }, rlang::names2(columns), columns)))
}
