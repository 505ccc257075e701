# What differs between families of fit. A saved fit holds only its family's
# name, so it always runs the installed code. R/package-fits.R lists them all.

fit_families <- new.env(parent = emptyenv())

# predict(fit, age, width) gives a list with `rate`, and any other schedule
#   columns, for every schedule in turn at those intervals;
# plots names a function(fit, language) for each plot type of the family's own;
# working(fit) gives a table for summary().
register_fit_family <- function(name, predict, plots = list(), working = NULL) {
  fit_families[[name]] <- list(predict = predict, plots = plots,
                               working = working)
}

fit_family <- function(fit) {
  fit_families[[fit$family]] %||% abort_fecundr("unknown_fit", c(
    "This version of fecundr has no fits of the family {.val {fit$family}}.",
    i = "Update the package to the version that made the fit."
  ))
}
