# A report's text as the console shows it, on one line.
report_words <- function(..., sections = TRUE) {
  report <- suppressMessages(fertility_report(..., output = NULL))
  blocks <- report_blocks(report[sections])
  text <- unlist(lapply(blocks, function(block) {
    c(names(block$text), unlist(block$text))
  }))
  gsub("[ \n]+", " ", paste(text, collapse = " "))
}

# The blocks of one type, in order.
blocks_of <- function(report, type) {
  Filter(function(block) block$type == type, report_blocks(report))
}

# The file that a report writes, removed when the test ends.
report_file <- function(..., extension = ".html", envir = parent.frame()) {
  testthat::skip_if_not_installed("rmarkdown")
  testthat::skip_if_not(rmarkdown::pandoc_available(), "pandoc is absent")
  output <- withr::local_tempfile(fileext = extension, .local_envir = envir)
  suppressMessages(fertility_report(..., output = output))
}

read_whole <- function(path) {
  paste(readLines(path, encoding = "UTF-8", warn = FALSE), collapse = " ")
}

# Late fertility with a shoulder at young ages, rounded from Chile's of 2015.
late_rates <- function() {
  c(0.041, 0.063, 0.076, 0.081, 0.055, 0.013, 0.001)
}

# Place i has a total of i / 4 + 1 in 2000, and a tenth less in each decade.
many_schedules <- function(places, years = c(2000, 2010)) {
  data <- expand.grid(age = seq(15, 45, 5), year = years,
                      number = seq_len(places))
  shape <- c(10, 25, 28, 20, 11, 5, 1) / 500
  data$rate <- shape * (data$number / 4 + 1) * 0.9^((data$year - 2000) / 10)
  data$country <- sprintf("P%02d", data$number)
  as_schedule(data[names(data) != "number"], by = c("country", "year"))
}
