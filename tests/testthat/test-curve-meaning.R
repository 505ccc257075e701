test_that("a split's errors combine into the groups' again", {
  groups <- weighted_groups()
  women <- data.frame(age = 15:49, exposure = rep(c(6, 5, 4, 3, 2) * 100, 7))
  splits <- list(
    split_ages(groups), split_ages(groups, exposure = women),
    split_ages(groups[c("age", "rate", "se", "se_shared")], method = "monotone")
  )
  for (single in splits) {
    again <- group_ages(single)
    expect_equal(again$se, groups$se)
    expect_equal(again$se_shared, groups$se_shared)
    expect_equal(split_ages(single)$source_age, rep(groups$age, each = 5))
  }
  poisson <- transform(counted_groups(), se = sqrt(births) / exposure)
  single <- split_ages(poisson)
  expect_equal(single$se, sqrt(single$births) / single$exposure)
})

test_that("what a schedule's numbers mean is handed on", {
  data <- cbind(weighted_groups(), daughters_only = TRUE, thin = 1:7 == 7)
  parities <- rates_to_parity(data)
  expect_equal(as.list(parities[names(data)]), as.list(data),
               ignore_attr = TRUE)
  expect_equal(split_ages(data)$thin, 15:49 >= 45)
  fit <- fit_gompertz(data)
  results <- list(
    split_ages(data), split_ages(data, method = "gompertz"), glance(fit),
    predict(fit), augment(fit), parity_to_rates(parities),
    truncation_test(data), compare_curves(data, "hadwiger"),
    project_relational(merge(data, data.frame(year = 1:2)), 3)
  )
  for (result in results) {
    expect_identical(unique(result[["daughters_only"]]), TRUE)
  }
  expect_null(parity_to_rates(parities)[["se"]])
})

test_that("a result that no population could have is not ok", {
  young <- data.frame(age = 15:22, cumulative = 20 * 0.002^(0.9^(0:7)))
  expect_warning(fit <- fit_gompertz(young),
                 class = "fecundr_warning_implausible")
  expect_equal(coef(fit)[["K"]], 20)
  expect_identical(as.list(glance(fit)[c("converged", "status")]),
                   list(converged = TRUE, status = "implausible"),
                   ignore_attr = TRUE)
  rising <- data.frame(age = 15:22, rate = curve_at("hadwiger", 15:22 + 0.5,
                                                    c(9, 2.5, 35)))
  steep <- data.frame(age = seq(15, 45, 5), rate = c(0, 0, 3, 1, 0, 0, 0) / 10)
  mexico <- example_data("mexico_1973_1975")
  flagged <- suppressWarnings(list(
    glance(fit_curve(rising, "hadwiger")), compare_curves(rising, "hadwiger"),
    truncation_test(young, 22), split_ages(steep, method = "sprague"),
    glance(fit_polynomial(steep)), rates_to_parity(steep),
    project_relational(mexico, 1980, tfr = 20)
  ))
  for (result in flagged) {
    expect_identical(unique(result$status), "implausible")
  }
})

test_that("a stacked ranking is not drawn with another's curves", {
  data <- weighted_groups()[c("age", "rate")]
  low <- transform(data, rate = rate / 3)
  stacked <- rbind(compare_curves(data, "gamma"), compare_curves(low, "gamma"))
  expect_error(ggplot2::autoplot(stacked), "row 2",
               class = "fecundr_error_argument")
  expect_equal(expect_draws(ggplot2::autoplot(stacked[1, ]))[[3]]$y, data$rate)
  together <- compare_curves(rbind(cbind(id = 1, data), cbind(id = 2, low)),
                             "gamma", by = "id")
  expect_equal(expect_draws(ggplot2::autoplot(together[2, ]))[[3]]$y, low$rate)
})

test_that("other schedules in the batch change no answer", {
  groups <- cbind(id = "a", weighted_groups()[c("age", "rate")])
  peru <- data.frame(id = "b", example_data("peru_1966")[c("age", "rate")])
  test <- truncation_test(rbind(groups, peru), by = "id")
  expect_equal(test[test$id == "a", ], truncation_test(groups, by = "id"))

  women <- data.frame(id = "a", age = 26, marriage_age = c(16:24, NA),
                      women = c(2, 6, 9, 12, 11, 9, 7, 5, 3, 20))
  others <- data.frame(id = "b", age = 60, marriage_age = c(8, 16:24),
                       women = women$women)
  alone <- fit_coale_mcneil(women, "id")
  both <- fit_coale_mcneil(rbind(women, others), "id")
  expect_equal(glance(both)[1, ], glance(alone))
  expect_equal(predict(both)[1:40, ], predict(alone))
})

test_that("ages at marriage take counts and sampling weights", {
  table <- data.frame(age = 40, marriage_age = c(16:27, NA),
                      Freq = c(2, 6, 9, 12, 11, 9, 7, 5, 3, 2, 1, 1, 8))
  women <- table[rep(1:13, table$Freq), 1:2]
  fit <- fit_coale_mcneil(women)
  expect_message(counted <- fit_coale_mcneil(table), "Freq")
  expect_equal(tidy(counted), tidy(fit))
  expect_equal(tidy(fit_coale_mcneil(cbind(women, weight = 1000))), tidy(fit))
  # Two copies, weighted 1 and 3, are worth (1 + 3)^2 / (1 + 9) of one.
  copies <- fit_coale_mcneil(merge(women, data.frame(weight = c(1, 3))))
  expect_equal(vcov(copies), vcov(fit) / 1.6)
  terms <- as.list(coef(fit))
  share <- function(x) terms$ever_married * married_by(x, terms$mean, terms$sd)
  chances <- c(share(17:28) - share(16:27), 1 - share(40))
  expect_equal(as.vector(logLik(fit)), sum(table$Freq * log(chances)))
  expect_equal(nobs(fit), 76)
})

test_that("tables of marriage may call their ages `edad`", {
  calls <- c(curve_calls(), singulate_calls())
  for (name in c("fit_coale_mcneil", "coale_indices", "singulate_mean_age")) {
    data <- renamed <- calls[[name]]$data
    names(renamed)[names(renamed) == "age"] <- "edad"
    expect_message(result <- do.call(name, list(renamed)), "edad")
    expect_equal(result, do.call(name, list(data)))
  }
})
