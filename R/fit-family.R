# What differs between families of fit. A saved fit holds only its family's
# name, so it always runs the installed code. R/package-fits.R lists them all.

fit_families <- new.env(parent = emptyenv())

# predict(fit, age, width) gives a list with `rate`, and any other schedule
#   columns, for every schedule in turn at those intervals;
# plots names a function(fit, language) for each plot type of the family's own;
# working(fit) gives a table for summary();
# refit(fit) makes again a fit that was saved without its `inference`;
# links names, for a term, the scale of its interval in `interval_links`, or
#   is one unnamed scale for all;
# profile(fit, margins) gives better limits than those, from a signed margin for
#   each term of each schedule in turn.
register_fit_family <- function(name, predict, plots = list(), working = NULL,
                                refit = NULL, links = character(),
                                profile = NULL) {
  fit_families[[name]] <- list(
    predict = predict, plots = plots, working = working, refit = refit,
    links = links, profile = profile
  )
}

fit_family <- function(fit) {
  fit_families[[fit$family]] %||% abort_fecundr("unknown_fit", c(
    "This version of fecundr has no fits of the family {.val {fit$family}}.",
    i = "Update the package to the version that made the fit."
  ))
}

# A fit of 0.1.0 has no `inference`, but it holds its data.
with_inference <- function(fit) {
  refit <- fit_family(fit)$refit
  if (!is.null(fit[["inference"]]) || is.null(refit)) {
    return(fit)
  }
  again <- refit(fit)
  if (!same_estimates(again, fit)) {
    abort_fecundr("saved_fit", c(
      "This fit was saved without its covariance, and cannot be made again from
       what it holds.",
      i = "Fit its data again: {.code augment(fit)} gives them."
    ))
  }
  again
}

same_estimates <- function(one, other) {
  isTRUE(all.equal(one$estimate, other$estimate, tolerance = 1e-5))
}

# Ages that were split once keep the group that they first came from.
source_ages <- function(batch) {
  if (!"source_age" %in% names(batch$data)) {
    return(batch$data$age)
  }
  source <- check_column(batch, "source_age")
  ifelse(is.na(source), batch$data$age, source)
}

# One value for one schedule, or a value named by its keys for each.
by_schedule <- function(x, fit) {
  if (fit$batch$n > 1L) {
    names(x) <- key_labels(fit$batch$keys, names = FALSE)
  }
  x
}
