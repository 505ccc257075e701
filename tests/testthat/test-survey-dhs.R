recode <- data.frame(
  caseid = c("a", "b", "c"), v005 = c(1e6, 2e6, 5e5), v008 = 1400,
  v011 = c(1150, 1010, 900), v021 = 1:3, v022 = 1, v025 = c(2, 1, 2),
  v201 = c(0, 2, 1), b3_01 = c(NA, 1390, 1275), b3_02 = c(NA, 1333, NA)
)
births_recode <- data.frame(caseid = c("b", "b", "c"), b3 = c(1390, 1333, 1275))

test_that("AWIR70 gives the known totals, errors and rates", {
  history <- dhs_history(dhs_rates_data("AWIR70"))
  total <- survey_tfr(history)
  expect_within(total$tfr, 4.01071172, 5e-9)
  expect_within(total$se, 0.14218931, 5e-9)
  expect_within(survey_tfr(history, variance = "linearised")$se, 0.11793898,
                5e-9)
  expect_within(
    1000 * period_rates(history)$rate,
    c(111.102, 207.647, 188.508, 158.503, 104.737, 24.797, 6.848), 5e-4
  )
  expect_within(survey_tfr(history, window = 120)$tfr, 4.169998, 5e-7)
})

test_that("general fertility and ever-married samples agree with DHS.rates", {
  skip_if_not_installed("DHS.rates")
  peer <- function(...) {
    withr::local_options(survey.lonely.psu = "adjust")
    utils::capture.output(result <- DHS.rates::fert(...))
    as.data.frame(result)
  }
  all_women <- dhs_rates_data("AWIR70")
  # The peer leaves out births under 15, which the DHS Program's code counts.
  history <- dhs_history(all_women)
  age <- history$births$date - history$women$born[history$births$id]
  history$births <- history$births[age >= 180, ]
  ours <- survey_tfr(history, variance = "linearised")
  theirs <- peer(all_women, "gfr")
  expect_within(1000 * c(ours$gfr, ours$gfr_se), c(theirs$GFR, theirs$SE), 5e-4)
  married <- dhs_rates_data("EMIR70")
  ours <- period_rates(dhs_history(married, all_women_factor = "awfactt"),
                       variance = "linearised")
  theirs <- peer(married, "asfr", EverMW = "Yes")
  expect_within(1000 * ours$rate, as.numeric(theirs$ASFR), 5e-4)
  # The peer gives the last age, which has no births, an error of zero.
  expect_equal(which(ours$births == 0), 7)
  expect_within(1000 * ours$se[-7], as.numeric(theirs$SE)[-7], 5e-4)
  expect_equal(ours$se[7], 1 / ours$unweighted_exposure[7])
})

test_that("the all-women factor multiplies exposure only", {
  married <- cbind(recode, awfactt = 250)
  plain <- period_rates(dhs_history(recode))
  scaled <- period_rates(dhs_history(married, all_women_factor = "AWFACTT"))
  expect_equal(scaled$births, plain$births)
  expect_equal(scaled$exposure, 2.5 * plain$exposure)
  expect_equal(sum(plain$exposure), 3 * 3.5)
  expect_warning(dhs_history(married), class = "fecundr_warning_ever_married")
})

test_that("names may be in either case", {
  upper <- stats::setNames(recode, toupper(names(recode)))
  expect_equal(period_rates(dhs_history(upper), by = "v025"),
               period_rates(dhs_history(recode), by = "v025"))
  expect_error(dhs_history(cbind(recode, V005 = 1)),
               class = "fecundr_error_columns")
})

test_that("Stata and SPSS files are read, with their labels", {
  skip_if_not_installed("haven")
  labelled <- recode
  labelled$v025 <- haven::labelled(recode$v025, c(urban = 1, rural = 2))
  labelled$v022 <- haven::labelled(recode$v022, c(north = 1))
  expected <- period_rates(dhs_history(labelled), by = "v025")
  expect_equal(levels(expected$v025), c("urban", "rural"))
  stata <- withr::local_tempfile(fileext = ".DTA")
  haven::write_dta(labelled, stata)
  spss <- withr::local_tempfile(fileext = ".sav")
  names(labelled) <- sub("_", "$", toupper(names(labelled)), fixed = TRUE)
  haven::write_sav(labelled, spss)
  for (path in c(stata, spss)) {
    expect_equal(period_rates(dhs_history(path, extra = "v025"), by = "v025"),
                 expected)
  }
  expect_false("v025" %in% names(dhs_table(stata, "v005", "data")))
  expect_error(period_rates(dhs_history(stata), by = "v025"), "extra")
  writeLines("not Stata", stata)
  expect_error(dhs_history(stata), class = "fecundr_error_file")
})

test_that("codes that SPSS declares missing are missing", {
  skip_if_not_installed("haven")
  recode$v021 <- haven::labelled_spss(c(1, 98, 99), na_values = 98,
                                      na_range = c(99, 100))
  expect_error(dhs_history(recode), "Missing cluster: rows 2, 3")
})

test_that("a births recode joins the women, but cannot stand alone", {
  women <- recode[!startsWith(names(recode), "b3")]
  expect_equal(period_rates(dhs_history(women, births_recode)),
               period_rates(dhs_history(recode)))
  expect_error(dhs_history(women, births_recode[-2, ]), "v201 says: row 2")
  expect_snapshot_error(dhs_history(merge(women, births_recode)),
                        "fecundr_error_births_alone")
})

test_that("the design falls back as documented", {
  recode$v001 <- c(7, 7, 8)
  recode$v021 <- recode$v022 <- NA
  women <- dhs_history(recode)$women
  expect_equal(women$cluster, c(7, 7, 8))
  expect_false("stratum" %in% names(women))
})

test_that("bad input is refused", {
  for (column in c("v005", "v021", "b3_01")) {
    expect_error(dhs_history(recode[names(recode) != column]), column,
                 class = "fecundr_error_missing_column")
  }
  expect_error(dhs_history(), class = "fecundr_error_argument")
  expect_error(dhs_history("women.zip"), "Unzip")
  expect_error(dhs_history("absent.dta"), class = "fecundr_error_file")
  expect_error(dhs_history(recode, extra = 1), class = "fecundr_error_argument")
})
