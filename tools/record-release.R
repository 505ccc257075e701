# Records the installed release for test-package-releases.R: every function's
# arguments, and small objects as a user would have saved them.
library(fecundr)
invisible(testthat::source_test_helpers("tests/testthat", env = globalenv()))

space <- asNamespace("fecundr")
methods <- getNamespaceInfo(space, "S3methods")
functions <- c(getNamespaceExports(space),
               paste(methods[, 1], methods[, 2], sep = "."))
functions <- sort(intersect(functions, ls(space)), method = "radix")
arguments <- lapply(mget(functions, space), function(f) names(formals(f)))

calls <- valid_calls()
makers <- c(grep("^fit_", names(calls), value = TRUE), "as_schedule",
            "birth_history", "dhs_history", "barrett_model", "fermod_model",
            "compare_curves", "marriage_shock", "period_rates")
objects <- Map(do.call, makers, calls[makers])
objects$simulate <- simulate(barrett_model(), 20, seed = 1)

fits <- Filter(function(x) inherits(x, "fecundr_fit"), objects)
views <- lapply(fits, function(fit) {
  list(tidy = tidy(fit), glance = glance(fit), augment = augment(fit),
       predict = predict(fit, seq(20, 40, 5), 5))
})

saveRDS(
  list(arguments = arguments, objects = objects, views = views),
  sprintf("tests/testthat/fixtures/release-%s.rds", packageVersion("fecundr")),
  compress = "xz"
)
