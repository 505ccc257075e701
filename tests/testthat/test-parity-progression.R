test_that("ratios come from a distribution or from single women", {
  table <- data.frame(parity = c(3, 0, 2), women = c(2, 2, 6))
  result <- parity_progression(table)
  expect_equal(result$reached, c(10, 8, 8, 2))
  expect_equal(result$ratio, c(0.8, 1, 0.25, 0))
  expect_equal(
    parity_progression(data.frame(parity = rep(table$parity, table$women))),
    result
  )
})

test_that("an open parity has no ratio", {
  table <- data.frame(place = c("b", "b", "b", "a", "a"),
                      women = c(1, 2, 1, 1, 1),
                      parity = factor(c("0", "1+", "4", "0", "2")))
  result <- parity_progression(table, by = "place")
  expect_equal(result$ratio, c(0.5, 1, 0, 0.75, NA))
  expect_snapshot(parity_progression(data.frame(parity = c("1", "Total"))),
                  error = TRUE)
  expect_refused(parity_progression(data.frame(parity = 2.4)), "Mean parities")
  expect_refused(parity_progression(transform(table, women = 0)), "no women")
  expect_refused(parity_progression(table, min_age = 40), "birth history")
})

test_that("the ratios multiply out to mean family size", {
  run <- simulate(barrett_model(), 1000, 1)
  result <- parity_progression(run)
  expect_equal(sum(cumprod(result$ratio)), mean(run$women$parity))
  expect_equal(parity_progression(family_size(run)), result)
  exact <- parity_progression(expected_families(fermod_model()))
  expect_within(sum(cumprod(exact$ratio)), 12.44824, 1e-5)
  withr::local_pdf(NULL)
  expect_draws(plot(result))
  expect_draws(plot(progression_by_age(run), language = "es"))
})

# Aged 50, 50, 45 and 44. The first has a birth at 21 and twins at 26.
women <- data.frame(id = 1:4, born = c(800, 800, 860, 861), interview = 1400,
                    weight = c(1, 2, 3, 4), area = c("x", "y", "x", "x"))
births <- data.frame(id = c(3, 1, 1, 1, 4),
                     date = c(1130, 1112, 1052, 1112, 1200))
history <- birth_history(women, births)

test_that("histories use the weights of the older women", {
  expect_equal(parity_progression(history)$ratio, c(4 / 6, 1 / 4, 1, 0))
  expect_equal(parity_progression(history, min_age = 40)$ratio[1], 0.8)
  expect_equal(parity_progression(history, by = "area")$reached,
               c(4, 4, 1, 1, 2))
  married <- birth_history(cbind(women, all_women_factor = 150), births)
  expect_equal(parity_progression(married)$ratio[1:2], c(4 / 9, 1 / 4))
  expect_refused(parity_progression(history, min_age = 60), "Lower")
  expect_refused(parity_progression(history, by = "order"), "already")
})

test_that("progression by age counts twins once", {
  result <- progression_by_age(history)
  expect_equal(result$age, c(20, 25))
  expect_equal(result$births, c(4, 1))
  expect_equal(result$ratio, c(1 / 4, 0))
  expect_equal(progression_by_age(history, by = "order")$order, 1:2)
  expect_equal(henry_mothers(result, 5)$fertile, c(1, 1 / 4, 0))
})
