# Line coverage of R/ and src/ by the tests.
source("tools/dependencies.R")
install_lacking(c(covr = "0"))
Sys.setenv(NOT_CRAN = "true", MAKEFLAGS = "-j2")
coverage <- covr::package_coverage(pre_clean = TRUE)
lines <- covr::tally_coverage(coverage, by = "line")
lines <- lines[!grepl("RcppExports", lines$filename), ]
covered <- function(by) round(100 * tapply(lines$value > 0, by, mean), 1)
print(data.frame(percent = sort(covered(lines$filename))))
print(covered(sub("/.*", "/", lines$filename)))
