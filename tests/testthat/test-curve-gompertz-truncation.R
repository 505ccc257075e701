test_that("K falls as Costa Rica is cut shorter", {
  test <- truncation_test(example_data("costa_rica_1963"), c(41, 23, 29, 35))
  expect_equal(test$last_age, c(23, 29, 35, 41))
  expect_within(test$K, c(3.94, 7.03, 8.53, 9.00), 0.005)
  expect_within(test$tfr_change[3:4], c(8.182 - 8.529, 0), 0.001)
  expect_equal(expect_draws(plot(test))[[2]]$y, c(test$K, test$tfr))
})

test_that("the default cuts suit each schedule", {
  both <- rbind(
    cbind(country = "Peru", example_data("peru_1966")),
    cbind(country = "Costa Rica", example_data("costa_rica_1963"))
  )
  expect_equal(truncation_test(both, by = "country")$last_age,
               c(seq(23, 41, 3), seq(23, 44, 3)))
  expect_equal(truncation_test(mexico_year(1973))$last_age, c(34, 39, 44, 49))
})

test_that("a cut that cannot be fitted is marked", {
  expect_warning(
    test <- truncation_test(example_data("peru_1966"), c(16, 35, 47)),
    "2 of 3 fits"
  )
  expect_equal(test$status, c("too_few_points", "ok", "not_observed"))
  expect_equal(is.na(test$K), c(TRUE, FALSE, TRUE))
})
