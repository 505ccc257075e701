#' Write a fertility report
#'
#' Turns a table of rates into one self-contained HTML page: data checks, a
#' summary, Gompertz and relational fits, single ages, reproduction rates and,
#' where the table has parities, Brass's P/F ratios. A method that does not suit
#' the table leaves a note in its section, and the rest goes on. Long tables
#' show their first 200 rows.
#'
#' It needs the rmarkdown package and pandoc, which comes with RStudio. To
#' change the report, start from its template with
#' `rmarkdown::draft("report.Rmd", "fertility-report", "fecundr")`.
#'
#' @inheritParams as_schedule
#' @inheritParams autoplot.fecundr_schedule
#' @param data_or_file A schedule, a data frame with its columns, or the path of
#'   a file for [read_schedule()].
#' @param output Path of the HTML file to write.
#' @param life_table A life table for [reproduction_rates()], or the path of a
#'   file for [read_life_table()]. With none, and no `Lx` or `survival` in the
#'   data, the report gives the gross reproduction rate alone.
#' @param sex_ratio Boys born for each girl: a number, or the name of a column.
#' @param overwrite Replace `output` if it exists?
#' @return `output`, invisibly.
#' @inherit fertility_summary references
#' @family schedules
#' @export
#' @examples
#' \donttest{
#' if (rlang::is_installed("rmarkdown") && rmarkdown::pandoc_available()) {
#'   output <- tempfile(fileext = ".html")
#'   fertility_report(example_data("mexico_1973_1975"), output, language = "es")
#'   unlink(output)
#' }
#' }
fertility_report <- function(data_or_file, output, life_table = NULL, by = NULL,
                             sex_ratio = 1.05, language = NULL,
                             overwrite = FALSE) {
  check_report_path(output, check_flag(overwrite))
  language <- translator(language)("en", "es")
  by <- column_names(by)
  data <- if (!missing(data_or_file) && is.character(data_or_file)) {
    read_schedule(check_string(data_or_file), by = by)
  } else {
    schedule_table(data_or_file, "data_or_file")
  }
  data <- batch_schedule(schedule_batch(data, by, arg = "data_or_file"))
  if (is.character(life_table)) {
    life_table <- read_life_table(check_string(life_table))
  } else if (!is.null(life_table)) {
    check_table(life_table, "age", "life_table")
  }
  if (is.character(sex_ratio)) {
    check_table(data, check_string(sex_ratio), "data_or_file")
  } else {
    birth_sex_ratio(sex_ratio)
  }
  render_report(output, list(
    data = data, life_table = life_table, sex_ratio = sex_ratio,
    language = language
  ))
  invisible(output)
}

check_report_path <- function(output, overwrite) {
  check_string(output)
  if (!grepl("[.]html?$", output, ignore.case = TRUE) || dir.exists(output)) {
    abort_argument("output", "the name of a file that ends in .html", output)
  }
  if (!dir.exists(dirname(output)) || file.access(dirname(output), 2L) != 0L) {
    abort_fecundr("file", c(
      "Cannot write in the folder {.file {dirname(output)}}.",
      i = "Create it, or choose another {.arg output}."
    ))
  }
  if (file.exists(output) && !overwrite) {
    abort_fecundr("file_exists", c(
      "{.file {output}} exists already.",
      i = "Use {.code overwrite = TRUE} to replace it."
    ))
  }
}

# Rendered in a scratch folder, so that a failure leaves `output` as it was.
render_report <- function(output, params) {
  if (!rlang::is_installed("rmarkdown") || !rmarkdown::pandoc_available()) {
    abort_fecundr("missing_package", c(
      "A report needs the {.pkg rmarkdown} package and pandoc.",
      i = "Run {.code install.packages(\"rmarkdown\")}. RStudio includes
           pandoc."
    ))
  }
  folder <- tempfile("report")
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  source <- file.path(folder, "report.Rmd")
  file.copy(
    system.file("rmarkdown", "templates", "fertility-report", "skeleton",
                "skeleton.Rmd", package = "fecundr", mustWork = TRUE),
    source
  )
  page <- rmarkdown::render(source, params = params, quiet = TRUE,
                            envir = new.env(parent = baseenv()))
  if (!suppressWarnings(file.copy(page, output, overwrite = TRUE))) {
    abort_fecundr("file", c(
      "Could not write {.file {output}}.",
      i = "Close it if it is open, or choose another {.arg output}."
    ))
  }
}
