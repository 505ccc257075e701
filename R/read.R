#' Read a schedule from a file
#'
#' @inheritParams as_schedule
#' @param file Path of a CSV file.
#' @return A schedule.
#' @family schedules
#' @export
#' @examples
#' read_schedule(fecundr_example("mexico_1973_1975.csv"), by = "year")
read_schedule <- function(file, ..., by = NULL, per = 1) {
  check_string(file)
  if (!file.exists(file)) {
    abort_fecundr("file", "There is no file {.file {file}}.")
  }
  data <- utils::read.csv(file, check.names = FALSE, encoding = "UTF-8")
  as_schedule(data, ..., by = by, per = per)
}
