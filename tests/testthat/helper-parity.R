# Figures published by the Human Fertility Database (Max Planck Institute for
# Demographic Research and Vienna Institute of Demography,
# www.humanfertility.org, CC BY 4.0), as they stood in 2014 and, for the cohort,
# 2018. "totals" is Czechia from 1990; "period" is Chile's table of 1992;
# "cohort" is the table of US women born in 1950, whose `rate` is rebuilt from
# the published probabilities.
hfd_extract <- function(name) {
  utils::read.csv(testthat::test_path("fixtures", paste0("hfd-", name, ".csv")))
}
