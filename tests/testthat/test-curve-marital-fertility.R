test_that("M and m are recovered from groups and from single ages", {
  for (table in c("5_year", "1_year")) {
    data <- example_data(paste0("standard_coale_trussell_", table))
    data$exposure <- 1000
    data$births <- 1000 * 0.9 * data$n * exp(1.2 * data$v)
    for (method in c("least_squares", "poisson")) {
      fit <- fit_marital(data, method = method)
      expect_equal(coef(fit), c(M = 0.9, m = 1.2), tolerance = 1e-6)
      expect_equal(glance(fit)$points, sum(data$age >= 20))
      expect_equal(predict(fit, width = diff(data$age)[1])$rate,
                   data$births / 1000, tolerance = 1e-6)
    }
  }
})

test_that("least squares on chosen ages agrees with lm() and its sandwich", {
  data <- example_data("brostrom_1985")
  standard <- example_data("standard_coale_trussell_5_year")
  peer <- lm(log(data$rate / n) ~ v, standard, subset = age < 45)
  fit <- fit_marital(data, ages = seq(20, 40, 5))
  level <- exp(coef(peer)[[1]])
  expect_equal(coef(fit), c(M = level, m = coef(peer)[[2]]))
  # The logarithm of a Poisson count has the variance 1 / count.
  design <- model.matrix(peer)
  influence <- solve(crossprod(design), t(design)) * c(level, 1)
  expect_equal(vcov(fit), influence %*% (t(influence) / data$births[1:5]),
               ignore_attr = TRUE)
  expect_equal(
    c(AIC(fit), BIC(fit), deviance(fit), df.residual(fit)),
    c(AIC(peer), BIC(peer), deviance(peer), df.residual(peer))
  )
  expect_draws(ggplot2::autoplot(fit, language = "es"))
})

test_that("zero counts need the likelihood, and some defeat it too", {
  data <- data.frame(age = seq(20, 50, 5), births = c(9, 8, 6, 4, 1, 0, 0),
                     exposure = 25)
  expect_gt(coef(fit_marital(data, method = "poisson"))[["m"]], 0)
  expect_snapshot(error = TRUE, {
    fit_marital(data)
    fit_marital(data, ages = c(20, 25, 50))
    fit_marital(data, ages = 20)
  })
  data$births[-1] <- 0
  expect_error(fit_marital(data, method = "poisson"),
               class = "fecundr_error_no_finite_optimum")
})

test_that("Coale's indices match a case solved by hand", {
  # The Hutterite rates add to 2.488, so 1,000 women a group bear 2,488.
  data <- data.frame(
    age = seq(15, 45, 5), women = 1000, married = c(0, rep(500, 6)),
    births = c(1000, rep(0, 6)), marital_births = c(0, 900, rep(0, 5))
  )
  result <- coale_indices(data)
  expect_equal(unlist(result[1:4]), c(i_f = 1000 / 2488, i_g = 900 / 1094,
                                      i_h = 100 / 1394, i_m = 1094 / 2488))
  expect_equal(with(result, i_m * i_g + (1 - i_m) * i_h), result$i_f)
  single <- data.frame(age = 15:49, data[rep(1:7, each = 5), -1] / 5)
  names(single)[2] <- "exposure"
  expect_equal(coale_indices(single), result)
  expect_identical(coale_indices(data[1:4])$i_g, NA_real_)
  expect_snapshot(error = TRUE, {
    coale_indices(data[-1, ])
    coale_indices(transform(data, married = 2000))
    coale_indices(transform(data, births = 1))
  })
})

test_that("the Coale-McNeil curve is the stated gamma tail", {
  curve <- coale_mcneil(22, 5, 0.9)
  expect_equal(curve$age, 10:49)
  expect_within(curve$married, 0.9 * married_by(11:50, 22, 5), 1e-12)
  expect_within(curve$probability, 0.9 * diff(married_by(10:50, 22, 5)), 1e-12)
  fine <- coale_mcneil(22, 5, ages = seq(0, 120, 0.1), width = 0.1)
  mean <- sum(fine$probability * (fine$age + 0.05))
  expect_within(mean, 22, 0.01)
  variance <- sum(fine$probability * (fine$age + 0.05 - mean)^2)
  expect_within(sqrt(variance), 5, 0.01)
  withr::local_pdf(NULL)
  expect_s3_class(plot(curve), "ggplot")
  expect_error(coale_mcneil(22, 0), class = "fecundr_error_argument")
})

test_that("the curve serves as the simulator's ages at marriage", {
  women <- simulate(barrett_model(), 4000, seed = 1, keep = "women",
                    marriage_age = coale_mcneil(22, 4, 0.9))$women
  expect_within(mean(women$marriage_age), 22, 0.25)
  expect_within(sd(women$marriage_age), 4, 0.3)
})

test_that("the nuptiality fit is the maximum of the stated likelihood", {
  withr::local_seed(2)
  curve <- coale_mcneil(21, 5)
  data <- data.frame(
    age = sample(15:45, 600, TRUE),
    marriage_age = sample(curve$age, 600, TRUE, curve$probability)
  )
  data$marriage_age[data$marriage_age > data$age | runif(600) < 0.15] <- NA
  loss <- function(p) {
    share <- function(x) p[3] * married_by(x, p[1], p[2])
    a <- data$marriage_age
    chance <- ifelse(!is.na(a) & a < data$age, share(a + 1) - share(a),
                     1 - share(data$age))
    -sum(log(pmax(chance, 0)))
  }
  peer <- optim(c(21, 5, 0.85), loss, hessian = TRUE,
                control = list(reltol = 1e-13))
  fit <- fit_coale_mcneil(data)
  expect_within(unname(coef(fit)), peer$par, 1e-3)
  expect_equal(tidy(fit)$std.error, sqrt(diag(solve(peer$hessian))),
               tolerance = 0.05)
  expect_equal(predict(fit, 20)$married,
               peer$par[3] * married_by(21, peer$par[1], peer$par[2]),
               tolerance = 1e-4)
  expect_equal(augment(fit)$at_risk[16],
               sum(data$age > 25 & !data$marriage_age %in% 0:24))
  expect_draws(ggplot2::autoplot(fit))

  both <- vctrs::vec_rbind(a = cbind(data, women = 4), .names_to = "id",
                           b = data.frame(age = 30, women = 5))
  expect_warning(batch <- fit_coale_mcneil(both, "id"), "no woman married")
  expect_equal(tidy(batch)$std.error[1:3], tidy(fit)$std.error / 2)
  expect_error(fit_coale_mcneil(data.frame(age = 20, marriage_age = 21)),
               "must not exceed")
})
