# Solved by hand: total 2, mean age 28.75, quartiles 23.75, 28.33 and 33.33.
tiny_schedule <- function() {
  data.frame(
    age = c(25, 15, 45, 20, 35, 30, 40),
    rate = c(0.12, 0.04, 0, 0.08, 0.04, 0.09, 0.03)
  )
}

# Ages 15-19 to 45-49, with a total of 1.945.
five_year_rates <- function() {
  c(0.05, 0.12, 0.11, 0.07, 0.03, 0.008, 0.001)
}

# The value of a call that must give one kind of message.
told <- function(code, kind) {
  testthat::expect_message(value <- code,
                           class = paste0("fecundr_message_", kind))
  value
}

mexico_year <- function(year) {
  mexico <- example_data("mexico_1973_1975")
  mexico[mexico$year == year, ]
}

# Exact values of K A^(B^t) for intervals that start at `age`.
gompertz_data <- function(k, a, b, age = 15:49, width = 1) {
  data.frame(age, width, cumulative = k * a^(b^(age + width - 16)))
}
