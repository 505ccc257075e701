# Lints all R code. fecundr must be installed, so that its names are known.
library(testthat)
library(fecundr)
invisible(source_test_helpers("tests/testthat", env = globalenv()))
files <- list.files(
  c("R", "tests", "inst", "vignettes", "bench", "tools"), "[.](R|Rmd)$",
  recursive = TRUE, full.names = TRUE
)
files <- setdiff(files, "R/RcppExports.R")
found <- parallel::mclapply(files, lintr::lint, mc.cores = 2)
for (lint in unlist(found, recursive = FALSE)) {
  cat(lint$filename, ":", lint$line_number, ": ", lint$message, "\n", sep = "")
}
cat(sum(lengths(found)), "lints in", length(files), "files\n")

# R keeps the last of two definitions without a word.
defined <- unlist(lapply(parse(text = unlist(lapply(
  list.files("R", full.names = TRUE), readLines
))), function(code) if (is.call(code) && code[[1]] == "<-") deparse(code[[2]])))
twice <- defined[duplicated(defined)]
cat(sprintf("Defined twice in R/: %s\n", twice), sep = "")
quit(status = as.integer(any(lengths(found) > 0) || length(twice) > 0))
