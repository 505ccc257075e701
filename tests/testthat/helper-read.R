read_rates <- c(0.1092, 0.2870, 0.3300, 0.2702, 0.1868, 0.0887, 0.0175)
read_starts <- seq(15, 45, 5)
read_groups <- paste0(read_starts, "-", read_starts + 4)

bytes_file <- function(bytes, name = "table.csv") {
  folder <- tempfile()
  dir.create(folder)
  writeBin(bytes, file.path(folder, name))
  file.path(folder, name)
}

lines_file <- function(..., encoding = "UTF-8", eol = "\n", last = eol) {
  text <- enc2utf8(paste0(paste(c(...), collapse = eol), last))
  bytes_file(iconv(text, "UTF-8", encoding, toRaw = TRUE)[[1]])
}

csv_rows <- function(..., sep = ",") paste(..., sep = sep)

read_quietly <- function(...) suppressMessages(read_schedule(...))

expect_rates <- function(file, expected = read_rates, ...) {
  schedule <- read_quietly(file, ...)
  testthat::expect_equal(schedule$rate, expected)
  invisible(schedule)
}

expect_refusal <- function(file, kind, ..., text = NULL) {
  testthat::expect_error(read_quietly(file, ...), text,
                         class = paste0("fecundr_error_", kind))
}

# Makes each call that the error suggests, and gives their results.
follow_remedies <- function(file, kind, ..., read = read_quietly) {
  error <- testthat::expect_error(read(file, ...),
                                  class = paste0("fecundr_error_", kind))
  shown <- error$body[grepl(": `\\w+ = .*`[.]$", error$body)]
  testthat::expect_gt(length(shown), 0)
  lapply(unname(shown), function(advice) {
    code <- sub("^.*?: `(\\w+ = .*)`[.]$", "list(\\1)", advice, perl = TRUE)
    do.call(read, c(file, utils::modifyList(list(...), eval(str2lang(code)))))
  })
}

read_total <- function(schedule) {
  sum(schedule$rate * schedule$width)
}
