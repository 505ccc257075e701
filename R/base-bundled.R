# The tables in inst/extdata, read once.

bundled_tables <- new.env(parent = emptyenv())

read_bundled <- function(name) {
  if (is.null(bundled_tables[[name]])) {
    # Long tables are compressed, which read.csv() sees for itself.
    path <- system.file("extdata", paste0(name, c(".csv", ".csv.xz")),
                        package = "fecundr", mustWork = TRUE)
    bundled_tables[[name]] <- utils::read.csv(path, encoding = "UTF-8")
  }
  bundled_tables[[name]]
}

# The mean of a bundled standard's column over each interval; zero beyond it.
standard_means <- function(name, column, age, width) {
  table <- read_bundled(name)
  cpp_step_means(table$age[1L], diff(table$age)[1L], table[[column]], age,
                 width)
}
