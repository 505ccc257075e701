# From a file to its tables of text.

# The table of a text file, or of each sheet that is wanted.
read_tables <- function(path, request) {
  format <- file_format(path)
  if (format %in% c("xlsx", "xls")) {
    grids <- workbook_grids(path, format, request)
    return(lapply(grids, grid_table, request))
  }
  if (!is.null(request$sheet)) {
    abort_argument("sheet", "left out for a text file", request$sheet)
  }
  bytes <- if (format == "gzip") gzip_bytes(path) else file_bytes(path)
  grid <- text_grid(decode_bytes(bytes, request$encoding), request)
  rm(bytes)
  list(grid_table(grid, request))
}

grid_table <- function(grid, request) {
  table <- find_table(grid, request)
  understand_columns(table, request)
}
