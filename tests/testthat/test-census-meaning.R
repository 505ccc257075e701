test_that("the published life tables are reproduced", {
  expect_published("life_tables")
})

test_that("El-Badry takes counts and parities as they are usually written", {
  data <- example_data("parity_table")
  right <- el_badry(data)
  for (name in c("Freq", "n", "weight", "mujeres")) {
    expect_equal(el_badry(rlang::set_names(data, function(x) {
      replace(x, x == "women", name)
    })), right)
  }
  words <- transform(data, parity = ifelse(is.na(parity), "No sabe", parity))
  expect_equal(el_badry(as.data.frame(xtabs(women ~ age + parity, words))),
               right)
  expect_equal(el_badry(transform(data, women = women / 7))$parity,
               right$parity)
  expect_kind(el_badry(transform(data, n = women, weight = 1, women = NULL)),
              "columns")
  open <- transform(words, parity = replace(parity, parity == "30", "30+"))
  expect_warning(el_badry(open), "open parity")
})

test_that("codes 98 and 99 are never children", {
  data <- example_data("parity_table")
  data <- data[!data$parity %in% 26:30, ]
  coded <- transform(data,
                     parity = ifelse(is.na(parity), 98 + age %% 2, parity))
  expect_equal(el_badry(coded, recode = FALSE)$parity,
               el_badry(data, recode = FALSE)$parity)
  malawi <- transform(example_data("malawi_2008"), parity = parity + 0.02 * 99)
  expect_warning(result <- pf_ratio(malawi), "98 and 99")
  expect_identical(result$status[1], "implausible")
  expect_warning(fit <- fit_zaba(malawi), "98 and 99")
  expect_identical(glance(fit)$status, "implausible")
  expect_identical(unique(zaba_choices(fit)$status), "implausible")

  skip_if_not_installed("haven")
  coded$parity <- haven::labelled(coded$parity, c(Unknown = 98, NIU = 99))
  ages <- seq(15, 45, 5)
  coded$age <- haven::labelled(match(coded$age, ages),
                               setNames(1:7, paste0(ages, "-", ages + 4)))
  expect_equal(quietly(el_badry(coded))$parity, el_badry(data)$parity)
})

test_that("impossible totals and doubtful lines are not ok", {
  malawi <- example_data("malawi_2008")
  malawi$rate[1:3] <- malawi$rate[1:3] / 10
  expect_warning(result <- pf_ratio(malawi), "no population")
  expect_identical(result$status[1], "implausible")
  data <- example_data("parity_table")
  data$women[is.na(data$parity) & data$age > 20] <- 0
  expect_warning(result <- el_badry(data), "doubtful")
  expect_identical(unique(result$status), "doubtful_line")
})

test_that("rates by age at birth are not shifted again", {
  adjusted <- pf_ratio(example_data("bangladesh_1974"))
  file <- withr::local_tempfile(fileext = ".csv")
  write.csv(adjusted, file, row.names = FALSE)
  expect_message(again <- pf_ratio(read.csv(file)), "age_at_birth")
  expect_equal(again$shifted_rate, adjusted$rate)
  expect_warning(pf_ratio(adjusted, timing = "age_at_survey"), "Leave")

  history <- mexico_history()
  rates <- period_rates(history)
  rates$parity <- cohort_period_rates(history)$P[1:7]
  bare <- data.frame(rates[c("age", "rate", "parity")])
  expect_equal(quietly(pf_ratio(rates))$k,
               pf_ratio(bare, timing = "age_at_birth")$k)
  expect_equal(coef(quietly(fit_zaba(rates))),
               coef(fit_zaba(bare, timing = "age_at_birth")))
})

test_that("rates of daughters are not set against parities of both sexes", {
  daughters <- transform(example_data("malawi_2008"), daughters_only = TRUE)
  expect_kind(pf_ratio(daughters), "one_sex")
  expect_kind(fit_zaba(daughters), "one_sex")
})

test_that("a census's answer does not depend on the batch", {
  one <- example_data("malawi_2008")[c("age", "rate", "parity")]
  other <- example_data("bangladesh_1974")[c("age", "rate", "parity")]
  both <- vctrs::vec_rbind(a = other, b = one, .names_to = "id")[14:1, ]
  expect_equal(pf_ratio(both, "id")$rate[8:14], pf_ratio(one)$rate)
  choices <- zaba_choices(fit_zaba(both, "id"))
  expect_equal(choices$tfr[choices$id == "b"], zaba_choices(fit_zaba(one))$tfr)
})
