# Writes the Rcpp exports, NAMESPACE and man/ from the sources.
source("tools/dependencies.R")
install_lacking(c(declared_packages("Imports"), roxygen2 = "7.2.3"))
invisible(Rcpp::compileAttributes())
roxygen2::roxygenise()
