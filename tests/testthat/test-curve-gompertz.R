test_that("Spielman's tables are reproduced", {
  expect_published("gompertz")
})

test_that("starts and measures match an independent recomputation", {
  reference <- list(
    list("costa_rica_1963", 41, c(8.425004, 0.010346, 0.861959),
         c(0.165273, 0.999072), c(27.9022, 11.5318)),
    list("costa_rica_1963", 35, c(7.324031, 0.009237, 0.841508),
         c(0.132170, 0.998608), c(27.4003, 11.0711)),
    list("peru_1966", 44, c(8.876282, 0.014363, 0.892349),
         c(0.187300, 0.999002), c(30.1325, 12.7851)),
    list("peru_1966", 35, c(6.998654, 0.014335, 0.869614),
         c(0.099062, 0.998521), c(29.3608, 12.2822))
  )
  for (case in reference) {
    fit <- fit_gompertz(example_data(case[[1]]), ages = 15:case[[2]])
    steps <- gompertz_iterations(fit)
    measures <- glance(fit)
    expect_within(unlist(steps[1, c("K", "A", "B")]), case[[3]], 1e-6)
    expect_within(c(measures$sse, measures$r_squared), case[[4]], 1e-6)
    expect_within(c(measures$median_age - 1, measures$iqr), case[[5]], 1e-4)
    expect_equal(unlist(steps[nrow(steps), c("K", "A", "B")]), coef(fit))
    expect_true(all(diff(steps$sse) < 0))
  }
})

test_that("an undamped step is Bocaz's regression", {
  data <- example_data("peru_1966")
  steps <- gompertz_iterations(fit_gompertz(data))
  expect_equal(steps$damping[2], 0)
  t <- data$age - 15
  expected <- with(steps[1, ], {
    y <- K * A^(B^t)
    change <- qr.solve(cbind(y, y * B^t, y * t * B^t), data$cumulative - y)
    c(K, A, B) * (1 + change / c(1, 1, log(A)))
  })
  expect_within(unlist(steps[2, c("K", "A", "B")]), expected, 1e-10)
})

test_that("total fertility is the curve at 50, not K", {
  fit <- fit_gompertz(example_data("costa_rica_1963"))
  expect_within(glance(fit)$tfr, 8.529, 0.001)
  expect_true(all(is.na(tidy(fit)$std.error)))
})

test_that("exact curves are recovered at any spacing, from four points", {
  set.seed(3)
  grids <- list(
    list(15:49, 1), list(seq(15, 45, 5), 5), list(seq(15, 30, 5), 5),
    list(c(15, 18, 20, 25, 35), c(3, 2, 5, 10, 15)), list(24:27, 1)
  )
  for (draw in 1:20) {
    truth <- c(K = runif(1, 1, 9), A = 10^runif(1, -6, -1),
               B = runif(1, 0.8, 0.92))
    for (grid in grids) {
      data <- gompertz_data(truth[[1]], truth[[2]], truth[[3]], grid[[1]],
                            grid[[2]])
      expect_within(coef(fit_gompertz(data)) / truth, c(1, 1, 1), 1e-6)
    }
  }
  defeats_nls <- data.frame(age = 15:44, cumulative = 2 * 0.4^(0.87^(-12:17)))
  expect_equal(coef(fit_gompertz(defeats_nls)),
               c(K = 2, A = 0.4^(0.87^-12), B = 0.87))
})

test_that("noisy data with leading zeros reach minpack's optimum", {
  skip_if_not_installed("minpack.lm")
  set.seed(4)
  rate <- example_data("costa_rica_1963")$rate
  for (draw in 1:25) {
    births <- c(0, 0, 0, rpois(27, 60 * rate))
    data <- data.frame(age = 12:41, rate = births / 60)
    peer <- minpack.lm::nls.lm(c(9, 0.02, 0.88), fn = function(p) {
      cumsum(data$rate) - p[1] * abs(p[2])^(p[3]^(data$age - 15))
    })
    expect_lte(glance(fit_gompertz(data))$sse, peer$deviance * (1 + 1e-9))
  }
})

test_that("data with no finite optimum get a status", {
  shapes <- list(
    growing = 0.01 * 1.3^(0:11), faster = 0.01 * exp((0:11)^2 / 30),
    flat = rep(0.5, 12), step = rep(0:1, each = 6),
    last = c(rep(0, 11), 0.2), two_steps = c(rep(0, 5), 0.3, rep(1, 6))
  )
  for (cumulative in shapes) {
    expect_error(fit_gompertz(data.frame(age = 15:26, cumulative)),
                 class = "fecundr_error_no_finite_optimum")
  }
})

test_that("a batch goes on past its failures", {
  good <- tiny_schedule()
  data <- rbind(
    cbind(id = "good", good), cbind(id = "zero", transform(good, rate = 0)),
    cbind(id = "short", subset(good, age < 30)),
    cbind(id = "hole", transform(good, rate = replace(rate, 1, NA))),
    cbind(id = "cut", transform(good, rate = replace(rate, age > 35, NA)))
  )
  expect_snapshot(fit <- fit_gompertz(data, by = "id"))
  expect_equal(
    glance(fit)$status,
    c("ok", "ok", "missing_rate", "too_few_points", "no_births")
  )
  expect_equal(coef(fit)["good", ], coef(fit_gompertz(good)))
  expect_equal(coef(fit)["cut", ], coef(fit_gompertz(subset(good, age < 40))))
  expect_true(all(is.na(coef(fit)[3:5, ])))
  expect_true(all(is.na(subset(predict(fit), id == "zero")$rate)))
  expect_output(print(fit), "5 schedules, 3 not fitted")
  expect_draws(ggplot2::autoplot(fit))
})

test_that("rates that start late are not cumulated in silence", {
  expect_warning(fit_gompertz(subset(tiny_schedule(), age > 15)),
                 class = "fecundr_warning_late_start")
})

test_that("95% intervals cover 93 to 97% of samples", {
  set.seed(5)
  truth <- c(K = 6, A = 0.02, B = 0.87)
  for (width in c(1, 5)) {
    age <- seq(15, 45, width)
    model <- gompertz_data(6, 0.02, 0.87, age, width)
    data <- data.frame(id = rep(1:3000, each = length(age)), age,
                       exposure = 1000 * width)
    data$births <- rpois(nrow(data), 1000 * diff(c(0, model$cumulative)))
    terms <- tidy(fit_gompertz(data, by = "id"))
    covered <- abs(terms$estimate - truth) < 1.96 * terms$std.error
    expect_within(tapply(covered, terms$term, mean), rep(0.95, 3), 0.02)
  }
  one <- as_schedule(data[data$id == 1, ])
  stated <- data.frame(age, rate = one$rate,
                       se = sqrt(one$births) / one$exposure)
  expect_equal(tidy(fit_gompertz(stated))$std.error, terms$std.error[1:3])
})

test_that("results do not depend on the number of threads", {
  set.seed(6)
  data <- merge(tiny_schedule(), data.frame(id = 1:3000))
  data$rate <- data$rate * runif(nrow(data), 0.8, 1.2)
  fit_with <- function(threads) {
    withr::local_options(fecundr.threads = threads)
    fit_gompertz(data, "id")
  }
  expect_identical(fit_with(1), fit_with(2))
  expect_error(fit_with(0), class = "fecundr_error_argument")
})

test_that("Gompertz's law gives a coherent life table", {
  alive <- function(x) exp(-1e-4 * (1.09^x - 1) / log(1.09))
  table <- gompertz_survival(1e-4, 1.09, width = 5, open_age = 80)
  expect_equal(table$lx, alive(seq(0, 80, 5)))
  lived <- mapply(
    function(from, to) integrate(alive, from, to, rel.tol = 1e-10)$value,
    table$age, c(table$age[-1], 200)
  )
  expect_equal(table$Lx, lived)
  expect_equal(table$mx * table$Lx, -diff(c(table$lx, 0)))
  expect_true(all(is.finite(unlist(gompertz_survival(1, 2, open_age = 130)))))
  expect_error(gompertz_survival(1e-4, 1.09, 7), "multiple")
})
