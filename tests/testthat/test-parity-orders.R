czechia <- example_data("czechia_by_parity")

test_that("the women at risk of some orders are not taken for all women", {
  for (orders in list("1", c("1", "2"))) {
    some <- czechia[czechia$order %in% orders, ]
    expect_kind(adjust_tempo(some, by_order = TRUE), "closed_order")
  }
  some$exposure <- ave(czechia$at_risk, czechia$year, czechia$age,
                       FUN = sum)[czechia$order %in% orders]
  result <- suppressWarnings(adjust_tempo(some, by_order = TRUE))
  # The Human Fertility Database's total of first births for 1990.
  expect_within(result$tfr[result$year == 1990 & result$order == "1"], 0.903,
                0.001)
})

test_that("a table that starts late has no summary, even a partial one", {
  table <- fertility_table(czechia[czechia$year == 2000, ])
  total <- function(rows) {
    parity_summary(table[rows, ], by_order = FALSE, partial = TRUE)$tfr
  }
  expect_kind(total(table$age >= 25), "late_start")
  expect_equal(total(table$age < 30), sum(table$bx[table$age < 30]))
})
