test_that("life tables and new data may call their ages `edad`", {
  deaths <- data.frame(age = c(0, 1, seq(5, 85, 5)), mx = 0.02)
  spanish <- setNames(deaths, c("edad", "mx"))
  expect_message(table <- as_life_table(spanish), "edad")
  expect_equal(table, as_life_table(deaths))
  net <- function(life) reproduction_rates(tiny_schedule(), life_table = life)
  expect_message(rates <- net(spanish), "edad")
  expect_equal(rates, net(deaths))

  fit <- fit_gompertz(gompertz_data(6, 0.01, 0.87))
  expect_message(at_25 <- predict(fit, newdata = data.frame(edad = 25)), "edad")
  expect_equal(at_25$cumulative, 6 * 0.01^(0.87^10))
})
