census_calls <- function() {
  census <- list(data = example_data("malawi_2008"))
  list(
    pf_ratio = census,
    fit_zaba = census,
    zaba_choices = list(fit = do.call(fit_zaba, census)),
    el_badry = list(data = example_data("parity_table"))
  )
}
