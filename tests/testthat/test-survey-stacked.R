old <- simulated_round("PE6", -60)
new <- simulated_round("PE7")

test_that("a stacked survey gives what it gives alone", {
  old$v001 <- old$v021
  old$v021 <- old$v022 <- NA
  new$v001 <- 1
  both <- dhs_history(rbind(new, old))
  for (variance in c("jackknife", "linearised")) {
    rates <- function(history) {
      period_rates(history, "v000", years = c(2005, 2011), variance = variance)
    }
    expect_equal(rates(both),
                 rbind(rates(dhs_history(old)), rates(dhs_history(new))),
                 ignore_attr = TRUE)
  }
  expect_output(print(both), "surveys: 2")
})

test_that("pooled surveys share no cluster, and reach as far as any does", {
  both <- dhs_history(rbind(old, new))
  one <- survey_tfr(dhs_history(new), variance = "linearised")
  pooled <- survey_tfr(both, variance = "linearised")
  expect_equal(pooled$clusters, 2 * one$clusters)
  expect_equal(c(pooled$tfr, pooled$se), c(one$tfr, one$se / sqrt(2)))
  # Only the old survey has women of 45 in 2008, and only the new one sees the
  # whole of 2011.
  rates <- period_rates(both, years = c(2008, 2011))
  expect_equal(rates$age[rates$truncated], c(45, 45))
  expect_equal(subset(cohort_rates(both), cohort == 1980)$truncated,
               subset(cohort_rates(dhs_history(new)), cohort == 1980)$truncated)
})

test_that("rounds are told apart by their dates, or by `survey`", {
  old$v000 <- "PE7"
  expect_equal(unique(dhs_history(rbind(new, old))$women$survey_name),
               c("PE7 2016", "PE7 2011"))
  twice <- rbind(cbind(new, round = 1), cbind(new, round = 2))
  clusters <- function(history) survey_tfr(history)$clusters
  expect_equal(clusters(dhs_history(twice, survey = "round")),
               2 * clusters(dhs_history(twice)))
  twice$v000[twice$round == 2] <- NA
  expect_setequal(dhs_history(twice)$women$survey_name, c("PE7", "unknown"))
  abroad <- cbind(rbind(new, simulated_round("BO7")), round = 1)
  expect_setequal(dhs_history(abroad, survey = "round")$women$survey_name,
                  c("PE7, 1", "BO7, 1"))
  survey <- random_survey()
  survey$women$round <- survey$women$id %% 2
  expect_equal(
    clusters(birth_history(survey$women, survey$births, survey = "round")), 24
  )
})

test_that("stacked births find their own mothers", {
  women <- data.frame(round = 1:2, caseid = "1 1", v005 = 1e6, v008 = 1400,
                      v011 = 1000, v021 = 1)
  births <- data.frame(round = 2, caseid = "1 1", b3 = 1390)
  expect_error(dhs_history(women, births), "name it in `survey`")
  expect_equal(dhs_history(women, births, survey = "round")$women$parity, 0:1)
  names(women)[1] <- names(births)[1] <- "v000"
  expect_equal(dhs_history(women, births)$women$parity, 0:1)
})

test_that("strata come from any columns", {
  new$half <- new$v021 %% 2
  joined <- transform(new, v022 = paste(area, half))
  se <- function(history) survey_tfr(history, variance = "linearised")$se
  expect_equal(se(dhs_history(new, stratum = c("AREA", "half"))),
               se(dhs_history(joined)))
  expect_equal(
    se(birth_history(new, sprintf("b3_%02d", 1:11), born = "v011",
                     interview = "v008", weight = "v005", cluster = "v021",
                     stratum = c("area", "half"))),
    se(dhs_history(joined))
  )
})

test_that("national calendars move once", {
  new$v509 <- pmin(new$v011 + 200, new$v008)
  rates <- function(history) {
    period_rates(history, years = 2010, entry = "v509")
  }
  expected <- rates(dhs_history(new))
  dates <- grep("^(v008|v011|b3_|v509)", names(new))
  # Meskerem 2008 began in September 2015; Baisakh 2073 in April 2016; and
  # Hamal 1395 in late March 2016.
  shifts <- c(ET7 = 1389 - (108 * 12 + 1), NP7 = 1396 - (173 * 12 + 1),
              AF7 = 1396 - (95 * 12 + 1))
  for (code in names(shifts)) {
    new$v000 <- code
    expect_equal(rates(expect_no_message(dhs_history(new))), expected)
    native <- replace(new, dates, new[dates] - shifts[[code]])
    expect_message(history <- dhs_history(native),
                   class = "fecundr_message_calendar")
    expect_equal(rates(history), expected)
    expect_equal(dhs_history(native, calendar = "gregorian")$women$born,
                 native$v011)
  }
  native <- replace(new, dates, new[dates] + 681)[names(new) != "v000"]
  expect_warning(dhs_history(native), class = "fecundr_warning_calendar")
  expect_equal(
    rates(suppressMessages(dhs_history(native, calendar = "nepali"))), expected
  )
})

test_that("each stacked survey has its own calendar", {
  both <- rbind(simulated_round("NP3", -240 - 519), simulated_round("ET7", -92),
                new)
  women <- suppressMessages(dhs_history(both))$women
  expect_equal(women$interview, c(new$v008 - 240, new$v008, new$v008))
})
