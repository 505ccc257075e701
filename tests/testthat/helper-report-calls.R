report_calls <- function() {
  mexico <- example_data("mexico_1973_1975")
  list(
    fertility_report = list(data_or_file = mexico, overwrite = TRUE,
                            output = tempfile(fileext = ".html"))
  )
}
