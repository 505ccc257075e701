test_that("Mina's tables are reproduced", {
  expect_published("relational")
})

test_that("least squares is the regression of the gompits", {
  mexico <- example_data("mexico_1973_1975")
  fit <- fit_relational(mexico, mexico_year(1975), method = "least_squares")
  expect_within(coef(fit)[1:2, ],
                rbind(c(-0.016413, 1.003007), c(0.011828, 0.987143)), 1e-6)
})

test_that("model schedules give back their terms and their total", {
  set.seed(7)
  alpha <- runif(30, -0.6, 0.6)
  beta <- runif(30, 0.7, 1.4)
  tfr <- runif(30, 1, 7)
  for (standard in list("booth_zaba", "age", mexico_year(1975))) {
    terms <- cbind(alpha, beta)
    if (identical(standard, "age")) {
      terms <- cbind(alpha - 5 * beta, beta / 5)
    }
    for (width in c(1, 5)) {
      model <- relational_schedule(terms[, 1], terms[, 2], tfr, standard,
                                   width = width)
      expect_equal(fertility_summary(model)$tfr, tfr)
      for (method in c("averages", "least_squares")) {
        fit <- fit_relational(model, standard, method = method)
        expect_within(coef(fit), terms, 1e-6)
        expect_within(predict(fit, width = width)$rate, model$rate, 1e-6)
      }
    }
  }
})

test_that("the default standard is Booth and Zaba's", {
  model <- relational_schedule(0, 1, 1, ages = 10:49, width = 1)
  expect_equal(model$cumulative[5], exp(-exp(1.75210)))
  expect_equal(sum(model$rate), 1)
})

test_that("empty end groups drop a point, and the middle one sets no slope", {
  data <- tiny_schedule()
  standard <- mexico_year(1975)
  y <- -log(-log(c(0.2, 0.6, 1.2, 1.65, 1.85) / 2))
  x <- -log(-log(cumsum(standard$rate)[1:5] / sum(standard$rate)))
  beta <- sum(y[4:5] - y[1:2]) / sum(x[4:5] - x[1:2])
  padded <- rbind(data, data.frame(age = c(10, 50), rate = c(0, NA)))
  for (schedule in list(data, padded)) {
    fit <- fit_relational(schedule, standard)
    expect_equal(coef(fit), c(alpha = mean(y) - beta * mean(x), beta = beta))
    expect_equal(5 * sum(fitted(fit), na.rm = TRUE), 2)
  }
  expect_equal(glance(fit_relational(standard, data))$points, 5)
  expect_equal(glance(fit_relational(data, exact_ages = 20:30))$points, 3)
  expect_equal(expect_draws(plot(fit, "double_log"))[[2]]$y, y)
})

test_that("schedules and standards must be usable", {
  data <- tiny_schedule()
  refuses <- function(kind, ...) {
    expect_error(fit_relational(...), class = paste0("fecundr_error_", kind))
  }
  refuses("partial_ages", subset(data, age < 40))
  refuses("no_births", transform(data, rate = 0))
  refuses("too_few_points", transform(data, rate = 0.1 * (age %in% c(20, 25))))
  refuses("partial_ages", data, subset(data, age < 40))
  refuses("no_births", data, transform(data, rate = 0))
  refuses("standard", data, example_data("mexico_1973_1975"))
  refuses("argument", data, "booth")
  expect_error(relational_schedule(1:2, 1:3, 2), "same number")
})

test_that("standard errors match the spread of simulated fits", {
  set.seed(8)
  model <- relational_schedule(0.1, 0.9, 5)
  data <- data.frame(id = rep(1:3000, each = 7), age = model$age,
                     births = rpois(21000, 5000 * model$rate), exposure = 5000)
  for (method in c("averages", "least_squares")) {
    terms <- tidy(fit_relational(data, by = "id", method = method))
    covered <- abs(terms$estimate - c(0.1, 0.9)) < 1.96 * terms$std.error
    expect_within(tapply(covered, terms$term, mean), c(0.95, 0.95), 0.02)
  }
})

test_that("a projection follows straight trends", {
  past <- relational_schedule(c(0, 0.1, 0.3), c(1, 0.95, 0.85), c(6, 5, 4))
  past$year <- c(1970, 1975, 1985)[past$schedule]
  past <- merge(past[c("year", "age", "rate")], data.frame(area = c("a", "b")))
  future <- project_relational(past, 1995, by = "area")
  expect_equal(future$rate, rep(relational_schedule(0.5, 0.75, 4)$rate, 2))
  expect_equal(names(future)[1:2], c("area", "year"))
  levels <- project_relational(past, c(1990, 1995), "age", "area", tfr = 3:2)
  expect_equal(fertility_summary(levels)$tfr, c(3, 2, 3, 2))
  expect_warning(far <- project_relational(past, c(1990, 2100), by = "area"),
                 "beta to zero")
  expect_equal(is.na(far$rate), far$year == 2100)
  expect_error(project_relational(mexico_year(1973), 1980),
               class = "fecundr_error_too_few_points")
  expect_error(project_relational(past, c(1, 1)), "different years")
  expect_error(project_relational(past, 1:3, tfr = 1:2), "one for each")
})

test_that("single ages of a grouped fit rise smoothly and keep its groups", {
  for (standard in list("booth_zaba", "age", mexico_year(1975))) {
    fit <- fit_relational(example_data("bangladesh_1974"), standard)
    single <- predict(fit)
    expect_equal(group_ages(single)$rate, fitted(fit))
    expect_true(all(diff(single$rate[1:5]) > 0))
    expect_true(all(diff(single$rate[31:35]) < 0))
  }
})

test_that("periods are projected from their first years", {
  mexico <- as.data.frame(example_data("mexico_1973_1975"))
  mexico$year <- 1950 + 5 * (mexico$year - 1973)
  periods <- transform(mexico, year = paste0(year, "-", year + 5))
  expect_equal(project_relational(periods, 1970, by = "year"),
               project_relational(mexico, 1970, by = "year"))
})
