library(testthat)
library(fecundr)

test_check("fecundr")
