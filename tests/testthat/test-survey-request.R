survey <- random_survey(600)
survey$women$married <- with(survey$women, {
  month <- born + 190 + id %% 120
  ifelse(month <= interview & id %% 7 > 0, month, NA)
})
survey$births$sex <- c("boy", "girl", "girl")[seq_len(1200) %% 3 + 1]
history <- do.call(birth_history, survey)
months <- woman_months(survey)
recent <- months[months$interview - months$date <= 36, ]
recent$years <- 1 / 12

test_that("marital rates and their errors agree with the survey package", {
  wives <- subset(recent, date >= married)
  wives$group <- wives$age %/% 5
  for (variance in c("jackknife", "linearised")) {
    peer <- survey::svyby(~births, ~group, peer_design(wives, variance),
                          survey::svyratio, denominator = ~years, covmat = TRUE)
    ours <- period_rates(history, entry = "married", variance = variance)
    expect_equal(ours$rate, unname(coef(peer)))
    expect_equal(ours$se, unname(survey::SE(peer)))
    total <- survey_tfr(history, entry = "married", ages = c(20, 25, 30),
                        variance = variance)
    expect_equal(total$tfr, 5 * sum(coef(peer)[2:4]))
    expect_equal(total$se, 5 * sqrt(sum(vcov(peer)[2:4, 2:4])))
    expect_equal(c(total$age_from, total$age_to, total$gfr), c(20, 35, NA))
  }
})

test_that("durations divide the years since entry", {
  wives <- subset(recent, date >= married)
  duration <- pmin((wives$date - wives$married) %/% 60, 2)
  rates <- period_rates(history, "duration", ages = 15, width = 35,
                        entry = "married", durations = c(0, 5, 10))
  expect_equal(rates$duration, c(0, 5, 10))
  expect_equal(rates$births, c(rowsum(wives$weight * wives$births, duration)))
  expect_equal(rates$exposure, c(rowsum(wives$weight / 12, duration)))
  expect_refused(period_rates(history, "duration"), "entry")
  history$women$married <- 20
  expect_refused(period_rates(history, entry = "married"), "not an age")
})

test_that("a trait's rates are those of a history of its births alone", {
  girls <- birth_history(survey$women, subset(survey$births, sex == "girl"))
  for (rates in list(period_rates, survey_tfr, cohort_rates)) {
    both <- rates(history, by = c("sex", "area"))
    expect_equal(both[both$sex == "girl", names(both) != "sex"],
                 rates(girls, by = "area"), ignore_attr = TRUE)
  }
  expect_equal(sum(survey_tfr(history, c("order", "sex"))$tfr),
               survey_tfr(history)$tfr)
})

test_that("the rate at 10-14 has the DHS Program's weights", {
  seen <- exposure_table(history, ages = 12:14, width = 1)
  weights <- 6 / c(1, 3, 5)
  expect_equal(
    period_rates(history, ages = 10)$rate,
    3 / 5 * sum(weights * seen$births) / sum(weights * seen$exposure)
  )
  seen <- exposure_table(history, window = 60, ages = 10:14, width = 1)
  weights <- 10 / c(1, 3, 5, 7, 9)
  rates <- period_rates(history, window = 60, ages = seq(10, 45, 5))
  expect_equal(rates$rate[1],
               sum(weights * seen$births) / sum(weights * seen$exposure))
  expect_equal(rates$rate[-1], period_rates(history, window = 60)$rate)
  single <- period_rates(history, window = 60, ages = 10:14, width = 1)
  expect_equal(sum(single$births) / sum(single$exposure), rates$rate[1])
  # Long ago, every girl was old enough to be interviewed since.
  expect_equal(period_rates(history, years = 2005, ages = 10)$rate,
               exposure_table(history, years = 2005, ages = 10)$rate)
})

test_that("a survey that interviews girls needs no weights for them", {
  women <- expand.grid(k = 1:10, born = 1400 - 120:239, interview = 1400)
  women$first <- ifelse(women$k == 1 & women$born < 1230, women$born + 170, NA)
  history <- birth_history(women, "first")
  expect_equal(period_rates(history, ages = 10)$rate,
               exposure_table(history, ages = 10)$rate)
})

test_that("a total over fewer ages is the remedy for an early period", {
  expect_error(survey_tfr(history, lag = 60), "seq\\(15, 40, 5\\)")
  expect_equal(survey_tfr(history, lag = 60, ages = seq(15, 40, 5))$tfr,
               5 * sum(period_rates(history, lag = 60)$rate[1:6]))
  # Nobody was over 42 when this period ended.
  expect_error(survey_tfr(history, lag = 96, ages = seq(15, 40, 5)),
               class = "fecundr_error_partial_ages")
})

test_that("a Poisson model of the table gives the rates and their errors", {
  cells <- exposure_table(history, c("stratum", "cluster"))
  design <- peer_design(cbind(cells, weight = 1))
  model <- survey::svyglm(births ~ 0 + age_group + offset(log(exposure)),
                          design, family = stats::quasipoisson)
  rates <- period_rates(history, variance = "linearised")
  expect_equal(unname(exp(coef(model))), rates$rate, tolerance = 1e-6)
  expect_equal(unname(survey::SE(model)), rates$se / rates$rate,
               tolerance = 1e-4)
  history$women$weight <- 1000 * history$women$weight
  expect_equal(exposure_table(history, c("stratum", "cluster")), cells)
})

test_that("mean parities agree with the survey package", {
  women <- transform(history$women, group = (interview - born) %/% 60)
  last <- merge(survey$births, women)
  last <- last$id[(last$interview - last$date) %in% 1:12]
  women$last <- tabulate(match(last, women$id), 600)
  for (variance in c("jackknife", "linearised")) {
    peer <- survey::svyby(~ parity + last, ~group, peer_design(women, variance),
                          survey::svymean)
    ours <- mean_parities(history, variance = variance)
    expect_equal(ours[c("parity", "rate", "parity_se", "se")], peer[-1],
                 ignore_attr = TRUE)
  }
})

test_that("constant fertility gives P/F ratios of one", {
  families <- simulate(barrett_model(), 20000, seed = 1)
  adjusted <- pf_ratio(mean_parities(as_birth_history(families)))
  expect_within(adjusted$pf_ratio[3:7], rep(1, 5), 0.05)
})
