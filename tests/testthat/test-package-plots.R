test_that("every result has a plot, or an error that says it has none", {
  skip_on_cran()
  withr::local_options(OutDec = ",")
  calls <- valid_calls()
  exports <- setdiff(getNamespaceExports("fecundr"), "fertility_report")
  none <- character()
  for (name in intersect(names(calls), exports)) {
    result <- suppressMessages(suppressWarnings(do.call(name, calls[[name]])))
    # Matrices, paths and the user's own roster are base R's to plot.
    if (!any(startsWith(class(result), "fecundr_"))) {
      next
    }
    plot <- tryCatch(ggplot2::autoplot(result, language = "es"),
                     fecundr_error_no_plot = function(error) NULL)
    if (is.null(plot)) {
      none <- c(none, name)
    } else {
      expect_no_warning(layers <- ggplot2::ggplot_build(plot)$data)
      expect_gt(max(vapply(layers, nrow, 0L)), 0, label = name)
    }
  }
  expect_setequal(none, c(
    "zaba_choices", "tabulate_children", "barrett_model", "fermod_model",
    "marriage_births", "shock_worksheet"
  ))
})

test_that("a Lexis diagram's diagonals follow cohorts", {
  rates <- expand.grid(age = 15:49, year = 1990:2019, rate = 0.05)
  layers <- expect_draws(lexis_plot(rates))
  lines <- layers[[2]]
  expect_equal(lines$x - lines$y, seq(1950, 2000, 10))
  expect_equal(lines$xend - lines$yend, seq(1950, 2000, 10))
  expect_equal(layers[[3]]$label, seq(1950, 2000, 10))
})
