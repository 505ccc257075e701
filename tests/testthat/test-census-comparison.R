test_that("estimates of every kind are placed in time", {
  history <- mexico_history()
  malawi <- example_data("malawi_2008")
  survey <- survey_tfr(history)
  result <- compare_estimates(
    survey = survey, periods = period_rates(history, years = c(2004, 2009),
                                            span = 5),
    adjusted = pf_ratio(malawi), fit = fit_zaba(malawi), guess = 3,
    implied = implied_tfr(argentina_pyramid()),
    date = c(survey = 2014.7, adjusted = 2008, fit = 2008, guess = 2000,
             implied = 1980),
    span = c(fit = 10)
  )
  expect_equal(result$mid_year,
               c(2013.2, 2006.5, 2011.5, 2007.5, 2003, 1999.5, 1977.5))
  periods <- survey_tfr(history, years = c(2004, 2009), span = 5)
  expect_equal(result$tfr, c(
    survey$tfr, periods$tfr, totals_of(pf_ratio(malawi)),
    glance(fit_zaba(malawi))$tfr, 3, 3.26589
  ), tolerance = 1e-6)
  expect_equal(result$lower[1:4], c(survey$lower, periods$lower, NA),
               tolerance = 1e-3)
  expect_draws(ggplot2::autoplot(result, language = "es"))
})

test_that("keys become panels, and a national figure is in each", {
  states <- survey_tfr(mexico_history(), "state", lag = c(0, 36))
  result <- compare_estimates(states = states, nation = 2.2, date = 2014.7)
  expect_equal(result$year[1:2], c(2008.7, 2011.7))
  layers <- expect_draws(ggplot2::autoplot(result))
  expect_equal(as.vector(table(layers[[4]]$PANEL)), rep(3, 4))
})

test_that("estimates that cannot be placed are refused", {
  expect_kind(compare_estimates(2.1, date = 2000), "argument")
  expect_kind(compare_estimates(a = 2.1), "no_date")
  expect_kind(compare_estimates(a = 2.1, date = c(b = 2000)), "argument")
  expect_kind(compare_estimates(a = data.frame(year = 2000, tfr = 1:2)),
              "repeated_rows")
  expect_warning(compare_estimates(a = 21, date = 2000), "no population")
})

test_that("a period is as long as its label or its middle says", {
  labelled <- data.frame(year = c("1970-1975", "1980-1984"), tfr = 3)
  expect_equal(compare_estimates(a = labelled)$span, c(5, 5))
  some <- data.frame(year = c(1970, 1975), mid_year = c(1970.5, 1975.5),
                     tfr = 3)
  expect_equal(compare_estimates(a = some)$mid_year, some$mid_year)
})
