# Lints all R code. fecundr must be installed, so that its names are known.
library(testthat)
library(fecundr)
files <- list.files(
  c("R", "tests", "inst", "vignettes", "bench", "tools"), "[.](R|Rmd)$",
  recursive = TRUE, full.names = TRUE
)
files <- setdiff(files, "R/RcppExports.R")
found <- parallel::mclapply(files, lintr::lint, mc.cores = 2)
for (lints in found[lengths(found) > 0]) {
  print(lints)
}
cat(sum(lengths(found)), "lints in", length(files), "files\n")
quit(status = as.integer(any(lengths(found) > 0)))
