skip_if_not_installed("haven")

test_that("labelled ages are read by their labels", {
  data <- data.frame(rate = five_year_rates())
  labels <- setNames(1:7, paste0(seq(15, 45, 5), "-", seq(19, 49, 5)))
  data$age <- haven::labelled(1:7, labels)
  expect_equal(told(as_schedule(data), "value_labels"),
               as_schedule(five_year_rates()))
  data$age <- haven::labelled(seq(15, 45, 5), c("don't know" = 98))
  expect_equal(expect_silent(as_schedule(data)), as_schedule(five_year_rates()))
})

test_that("codes for unknown values are missing, and other codes refused", {
  data <- data.frame(age = c(15, 20, 25))
  data$parity <- haven::labelled(c(0, 2, 9), c(none = 0, "No sabe" = 9))
  expect_equal(told(as_schedule(data), "value_labels")$parity, c(0, 2, NA))
  data$parity <- haven::labelled_spss(c(0, 8, 9), na_range = c(8, 9))
  expect_equal(told(as_schedule(data), "value_labels")$parity, c(0, NA, NA))
  data$parity <- haven::labelled(1:3, c("0 children" = 1L, "1 child" = 2L))
  expect_error(as_schedule(data), class = "fecundr_error_column_type")
})

test_that("labelled keys keep their type and show their labels", {
  data <- data.frame(age = seq(15, 45, 5), rate = rep(five_year_rates(), 2))
  data$area <- haven::labelled(rep(2:1, each = 7), c(urban = 1L, rural = 2L))
  summary <- fertility_summary(data, by = "area")
  expect_identical(summary$area, data$area[c(8, 1)])
  expect_output(print(summary), "urban")
  data$rate[1] <- -1
  expect_error(as_schedule(data, by = "area"), "area = rural")
})
