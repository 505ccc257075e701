two_kinds <- data.frame(
  place = rep(c("b", "a"), each = 7), age = seq(15, 45, 5),
  rate = c(0.05, 0.12, 0.11, 0.07, 0.03, 0.008, 0.001),
  daughters_only = rep(c(TRUE, NA), each = 7)
)

test_that("daughters_only reaches every schedule made from a table", {
  results <- list(
    group_ages(two_kinds, by = "place"), split_ages(two_kinds, by = "place"),
    predict(fit_gompertz(two_kinds, by = "place"))
  )
  for (result in results) {
    expect_identical(result$daughters_only, result$place == "b")
  }
  expect_null(group_ages(two_kinds[1:7, 1:3])[["daughters_only"]])
})

test_that("total fertility counts both sexes", {
  expect_message(
    summary <- fertility_summary(two_kinds, "place", sex_ratio = 1.1),
    class = "fecundr_message_one_sex"
  )
  expect_equal(summary$tfr, c(1.945, 1.945 * 2.1))
  expect_equal(summary$total, c(1.945, 1.945))
  sons <- cbind(two_kinds[1:7, 2:3], sons_only = "TRUE")
  expect_equal(suppressMessages(fertility_summary(sons))$tfr,
               1.945 * 2.05 / 1.05)
})

test_that("daughters_only is a flag, the same at every age", {
  one <- two_kinds[1:7, ]
  for (bad in list(c(FALSE, rep(TRUE, 6)), "girls", 2)) {
    one$daughters_only <- bad
    expect_error(as_schedule(one), class = "fecundr_error_value")
  }
})

test_that("shared errors add linearly, and the rest in quadrature", {
  rates <- data.frame(age = 15:19, rate = 100, se = 5, se_shared = 3)
  grouped <- group_ages(as_schedule(rates, per = 1000))
  expect_equal(grouped$se_shared, 0.003)
  expect_equal(grouped$se, sqrt(0.003^2 + 0.004^2 / 5))
  expect_equal(as_schedule(rates, per = c(rate = 1000))$se_shared,
               rep(0.003, 5))
  expect_warning(kept <- as_schedule(transform(rates, se = 2), per = 1000),
                 class = "fecundr_warning_se_shared")
  expect_null(kept[["se_shared"]])
})

test_that("a total that no population has is flagged and kept", {
  two_kinds$daughters_only <- NULL
  two_kinds$rate[1:7] <- two_kinds$rate[1:7] * 8
  expect_warning(summary <- fertility_summary(two_kinds, by = "place"),
                 class = "fecundr_warning_implausible")
  expect_equal(summary$status, c("ok", "implausible"))
  expect_equal(summary$tfr, c(1.945, 15.56))
})

test_that("keys may be unquoted, or held in a variable", {
  two_kinds$daughters_only <- NULL
  expected <- fertility_summary(two_kinds, by = "place")
  expect_equal(fertility_summary(two_kinds, by = place), expected)
  expect_equal(fertility_summary(two_kinds, by = c(place)), expected)
  keys <- "place"
  expect_equal(fertility_summary(two_kinds, by = keys), expected)
  expect_equal(fertility_summary(two_kinds, by = c(keys, NULL)), expected)
  passed <- function(...) fertility_summary(two_kinds, by = c(...))
  expect_equal(passed("place"), expected)
  embraced <- function(key) fertility_summary(two_kinds, by = {{ key }})
  expect_equal(embraced(place), expected)
  expect_equal(fertility_summary(two_kinds, by = names(two_kinds)[1]), expected)
  expect_equal(lapply(list(two_kinds), fertility_summary, "place")[[1]],
               expected)
  place <- "a"
  expect_equal(fertility_summary(two_kinds, by = place), expected)
  expect_error(fertility_summary(two_kinds, by = pais),
               class = "fecundr_error_keys")
})
