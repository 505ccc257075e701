# Tests a copy installed under build-output, leaving any other copy alone.
source("tools/dependencies.R")
suggested <- declared_packages("Suggests")
install_lacking(suggested[c("testthat", "withr")])
install_lacking(suggested, required = FALSE)

scratch <- file.path(normalizePath("build-output"), "library")
dir.create(scratch, showWarnings = FALSE)
install_fecundr(scratch)
.libPaths(c(scratch, .libPaths()))
Sys.setenv(
  NOT_CRAN = "true", R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep)
)

filter <- commandArgs(trailingOnly = TRUE)
results <- as.data.frame(testthat::test_dir(
  "tests/testthat", filter = if (length(filter) > 0) filter[1],
  package = "fecundr", load_package = "installed", reporter = "check",
  stop_on_failure = FALSE
))
failed <- sum(results$failed) + sum(results$error) + sum(results$warning)
cat(sprintf("%d passed, %d failed, %d skipped\n",
            sum(results$passed), failed, sum(results$skipped)))
quit(status = as.integer(failed > 0))
