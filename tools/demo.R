# Summarises, fits and plots the bundled examples, or the table named in FILE.
library(fecundr)
options(warn = 1)
dir.create("demo-output", showWarnings = FALSE)

heading <- function(text) cat("\n==", text, "\n\n")

# A method that does not suit the table says why, and the demo goes on.
attempt <- function(result) {
  tryCatch(result, fecundr_error = function(error) {
    message("Skipped ", deparse(error$call[[1]]), "(). ",
            conditionMessage(error))
  })
}

demonstrate <- function(file) {
  name <- sub("[.].*", "", basename(file))
  saved <- file.path("demo-output", paste0(name, c(".png", ".html")))
  heading(basename(file))
  schedule <- read_schedule(file)

  heading("Summary")
  attempt(print(fertility_summary(schedule), n = 10))
  heading("Fits")
  gompertz <- attempt(print(fit_gompertz(schedule)))
  cat("\n")
  # Mina takes 1975 as the standard for Mexico.
  bundled <- file == fecundr_example("mexico_1973_1975.csv")
  standard <- if (bundled) schedule[schedule$year == 1975, ] else "booth_zaba"
  attempt(print(fit_relational(schedule, standard)))

  ggplot2::ggsave(
    saved[1], ggplot2::autoplot(if (is.null(gompertz)) schedule else gompertz),
    width = 7, height = 4.5, dpi = 120
  )
  cat("\nPlot:", saved[1], "\n")
  if (requireNamespace("rmarkdown", quietly = TRUE) &&
      rmarkdown::pandoc_available()) {
    attempt(cat("Report:",
                fertility_report(schedule, saved[2], overwrite = TRUE), "\n"))
  }
}

files <- Sys.getenv("FILE")
if (!nzchar(files)) {
  files <- c(fecundr_example("mexico_1973_1975.csv"),
             fecundr_example("costa_rica_1963.csv"))
}
source("tools/dependencies.R")
readers <- c(xls = "readxl", xlsx = "readxl", ods = "readODS", dta = "haven",
             sav = "haven")
for (reader in readers[names(readers) %in% tolower(tools::file_ext(files))]) {
  install_lacking(stats::setNames("0", reader))
}
if (nzchar(Sys.which("pandoc")) || nzchar(Sys.getenv("RSTUDIO_PANDOC"))) {
  install_lacking(c(rmarkdown = "0"), required = FALSE)
}
for (file in files) {
  tryCatch(demonstrate(file), fecundr_error = function(error) {
    message(conditionMessage(error))
    quit(status = 1)
  })
}
