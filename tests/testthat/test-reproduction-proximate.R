test_that("the aggregate model matches a case solved by hand", {
  data <- data.frame(tfr = 3, marital_tfr = 5, prevalence = 0.5,
                     effectiveness = 0.8, abortions = 1, infecundity = 6.5)
  result <- proximate_determinants(data)
  indices <- c(c_m = 0.6, c_c = 0.528, c_a = 3 / 3.6, c_i = 0.8)
  expect_equal(unlist(result[1:4]), indices)
  expect_equal(result$tfr_predicted, 15.3 * prod(indices))
  expect_equal(result$fecundity_implied, 3 / prod(indices))
  other <- proximate_determinants(data, total_fecundity = 14, sterility = 1.08)
  expect_equal(other$tfr_predicted, 14 * 0.4 * 0.568)
  withr::local_pdf(NULL)
  expect_s3_class(plot(result), "ggplot")

  many <- data.frame(id = 1:14, data)
  many$abortions[2] <- NA
  many[3, c("prevalence", "effectiveness")] <- 1
  expect_warning(batch <- proximate_determinants(many, "id"), "2 of 14")
  expect_identical(batch$status[1:3], c("ok", "missing_value", "full_control"))
  expect_draws(ggplot2::autoplot(batch, language = "es"))
  expect_snapshot(error = TRUE, {
    proximate_determinants(many)
    proximate_determinants(transform(data, prevalence = 50))
    proximate_determinants(transform(data, marital_tfr = 2))
  })
})

test_that("the age-specific model is the same on groups and single ages", {
  data <- data.frame(
    age = seq(15, 45, 5), rate = 0.1, exposed = c(0.25, rep(1, 6)),
    effective_use = c(rep(0, 6), 1), abortions = 1, infecundity = 9.5
  )
  by_age <- function(data) proximate_determinants(data, method = "age_specific")
  result <- by_age(data)
  # At 45-49 the floor of 0.1 holds, with 60 of the 3,044 weights.
  expect_equal(unlist(result[1:4]), c(c_m = 0.7, c_c = 1 - 54 / 3044,
                                      c_a = 3.5 / 4, c_i = 20 / 28))
  single <- transform(data[rep(1:7, each = 5), ], age = 15:49)
  expect_equal(by_age(single), result)
  expect_error(by_age(data[-7, ]), class = "fecundr_error_partial_ages")
  expect_error(by_age(transform(data, abortions = 1:7)), "same at every age")
  expect_error(by_age(transform(data, exposed = 0)), "above 0")
  expect_error(proximate_determinants(data), "age_specific")
})
