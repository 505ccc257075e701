test_that("a column of counts is found under its usual names", {
  table <- data.frame(parity = 0:1, Freq = 2:3, factor = "text")
  expect_message(found <- count_column(table), class = "fecundr_message_counts")
  expect_identical(found, "Freq")
  expect_null(count_column(table, skip = "Freq"))
  expect_error(count_column(cbind(table, n = 1)), "could each count")
  expect_identical(expect_silent(count_column(cbind(table, n = 1, women = 1))),
                   "women")
})
