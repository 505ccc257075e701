recode <- simulated_round("AA7")[seq(1, 4000, 4), ]
slots <- grep("^b3_", names(recode), value = TRUE)
total <- function(history) survey_tfr(history, variance = "linearised")
expected <- total(dhs_history(recode))

test_that("an IPUMS extract is read as it is", {
  extract <- with(recode, data.frame(
    SAMPLE = 101, PERWEIGHT = v005 / 1e6, INTDATECMC = v008, DOBCMC = v011,
    IDHSPSU = v021, IDHSSTRATA = v022, CHEB = v201
  ))
  extract[sub("b3", "KIDDOBCMC", slots)] <-
    lapply(recode[slots], function(x) replace(x, is.na(x), 9999))
  expect_equal(total(dhs_history(extract)), expected)
  extract$KIDDOBCMC_01[2] <- 9998
  expect_error(dhs_history(extract), "invalid date of a birth: row 2")
})

test_that("IPUMS's national dates are used where they are filled", {
  sample <- function(number, suffix, shift) {
    dates <- recode[c("v008", "v011", slots)] - shift
    dates[is.na(dates)] <- 9999
    names(dates) <- c(paste0(c("INTDATECMC", "DOBCMC"), suffix),
                      sub("b3", paste0("KIDDOBCMC", suffix), slots))
    cbind(dates, SAMPLE = number, PERWEIGHT = recode$v005 / 1e6,
          IDHSPSU = recode$v021, CHEB = recode$v201)
  }
  ethiopia <- sample(2, "_ET", 92)
  extract <- vctrs::vec_rbind(sample(1, "", 0), ethiopia,
                              sample(3, "_NP", -681), sample(4, "_AF", 255))
  # Ethiopian births have Gregorian dates too.
  extract$KIDDOBCMC_01[extract$SAMPLE == 2] <- recode$b3_01 - 1
  truth <- survey_tfr(dhs_history(recode), years = 2013)$tfr
  expect_message(history <- dhs_history(extract), "3 surveys")
  expect_equal(survey_tfr(history, "SAMPLE", years = 2013)$tfr, rep(truth, 4))
  expect_error(dhs_history(extract[!endsWith(names(extract), "_NP")]),
               "INTDATECMC_ET", class = "fecundr_error_women")
  skip_if_not_installed("haven")
  path <- withr::local_tempfile(fileext = ".dta")
  haven::write_dta(ethiopia, path)
  expect_message(history <- dhs_history(path), "ethiopian")
  expect_equal(survey_tfr(history, years = 2013)$tfr, truth)
})

test_that("MICS files are read as they are", {
  skip_if_not_installed("haven")
  wm <- with(recode, data.frame(
    HH1 = v021, HH2 = seq_along(v021), LN = 2, WDOI = v008, WDOB = v011,
    wmweight = v005 / 1e6, stratum = v022
  ))
  bh <- na.omit(data.frame(wm[1:3], BH4C = unlist(recode[slots]),
                           row.names = NULL))
  bh$BH3 <- haven::labelled(1 + bh$BH4C %% 2, c(Boy = 1, Girl = 2))
  wm <- rbind(wm, transform(wm[1, ], LN = 3, WDOB = NA, wmweight = 0))
  paths <- replicate(2, tempfile(fileext = ".sav"))
  withr::defer(unlink(paths))
  Map(haven::write_sav, list(wm, bh), paths)
  expect_error(suppressMessages(dhs_history(paths[1])), "bh.sav")
  expect_message(history <- dhs_history(paths[1], paths[2]), "1 woman")
  expect_equal(total(history), expected)
  expect_equal(levels(survey_tfr(history, "BH3")$BH3), c("Boy", "Girl"))
})

test_that("century-day codes are read", {
  # As in spreadsheets, day 42,370 is 1 January 2016.
  women <- data.frame(born = 33400, interview = 42370, b1 = 42369, b2 = 99999)
  expect_message(history <- birth_history(women, c("b1", "b2")), "century-day")
  expect_equal(c(history$women$interview, history$births$date), c(1393, 1392))
})

test_that("wide columns describe their own births", {
  ir <- data.frame(v005 = 1e6, v008 = 1400, v011 = 1110, v021 = 1:2,
                   b3_01 = c(1390, 1380), b3_02 = c(1370, NA),
                   b4_01 = c(2, 2), b4_02 = c(1, NA), m10_1 = c(3, 1))
  history <- dhs_history(ir, extra = "m10")
  expect_equal(history$births$b4, c(1, 2, 2))
  expect_equal(history$births$m10, c(NA, 3, 1))
  expect_equal(period_rates(history, "b4", ages = 20)$rate, c(1, 2) / 6)
  expect_error(dhs_history(ir, extra = "m11"), "m11")
})

test_that("subgroups use their own all-women factor", {
  married <- dhs_rates_data("EMIR70")
  national <- dhs_history(married, all_women_factor = "awfactt")
  own <- dhs_history(married, all_women_factor = "awfactu")
  for (measure in list(survey_tfr, mean_parities, parity_progression)) {
    expect_message(result <- measure(national, by = "v025"), "awfactu")
    expect_equal(result, expect_no_warning(measure(own, by = "v025")))
  }
  expect_warning(period_rates(national, by = "v022"),
                 class = "fecundr_warning_subgroup_factor")
  expect_no_condition(period_rates(national, by = "order"))
})

test_that("an ever-married sample with no factor is remarked", {
  for (sign in list(list(v020 = 1), list(v502 = 1), list(v501 = 4))) {
    expect_warning(dhs_history(cbind(recode, sign)),
                   class = "fecundr_warning_ever_married")
  }
  expect_no_warning(dhs_history(cbind(recode, v020 = 0, v502 = 0:1)))
  both <- rbind(cbind(recode, awfactt = NA),
                transform(recode, v000 = "BB7", awfactt = 200))
  totals <- survey_tfr(dhs_history(both, all_women_factor = "awfactt"), "v000")
  expect_equal(totals$tfr, expected$tfr / 1:2)
})
