test_that("Macao's worked example is reproduced", {
  # The office prints 3,008.5 years single for 100 women, and 8.4 single at 50,
  # which is 8.35 rounded.
  result <- singulate_mean_age(macao_single())
  expect_equal(result$never_married, 0.0835)
  expect_equal(result$smam, (3008.5 - 50 * 8.35) / (100 - 8.35))
  counts <- transform(macao_single(), men = 1:8 * 1000)
  counts$single <- counts$single * counts$men
  expect_equal(singulate_mean_age(counts[8:1, ]), result)
})

test_that("it is the mean age of a cohort's marriages, in any groups", {
  # Nine in ten marry, evenly between exact ages 20 and 30.
  shares <- function(age, width) {
    data.frame(age, width, single = 1 - 0.9 * punif(age + width / 2, 20, 30))
  }
  tables <- vctrs::vec_rbind(
    shares(10:70, 1), shares(seq(15, 45, 5), 5),
    shares(c(15, 20, 30, 45), c(5, 10, 15, 10)), .names_to = "year"
  )
  result <- singulate_mean_age(tables, "year")
  expect_equal(result$smam, rep(25, 3))
  expect_equal(result$never_married, rep(0.1, 3))
  expect_draws(ggplot2::autoplot(result, language = "es"))
  withr::local_pdf(NULL)
  expect_s3_class(plot(singulate_mean_age(macao_single())), "ggplot")
})

test_that("an open last group says nothing of age 50", {
  data <- data.frame(age = c(paste0(3:9 * 5, "-", 3:9 * 5 + 4), "50+"),
                     single = macao_single()$single)
  expect_equal(singulate_mean_age(data)$never_married, 0.089)
})

test_that("tables that cannot give a mean say why", {
  data <- macao_single()
  all <- vctrs::vec_rbind(
    partial_ages = data[-1, ], not_falling = transform(data, single = 1),
    missing_rate = transform(data, single = replace(single, 3, NA)),
    ok = data, .names_to = "case"
  )
  expect_warning(result <- singulate_mean_age(all, "case"),
                 class = "fecundr_warning_failures")
  expect_identical(result$status, result$case)
  expect_error(singulate_mean_age(data[1:6, ]),
               class = "fecundr_error_partial_ages")
  expect_error(singulate_mean_age(transform(data, single = 100 * single)),
               "Divide percentages")
  expect_error(singulate_mean_age(transform(data, women = 500)),
               class = "fecundr_error_unit")
})

test_that("shares that are not of the never married give no mean", {
  data <- macao_single()
  widowed <- c(0, 0, 0, 0, 0, 0.05, 0.2, 0.35)
  expect_error(singulate_mean_age(transform(data, single = single + widowed)),
               class = "fecundr_error_not_falling")
  # Older cohorts who married a little less are real.
  data$single[7:8] <- 0.15
  expect_identical(singulate_mean_age(data)$status, "ok")
  percent <- transform(data, single = 100 * single, women = 20000)
  percent[1, c("age", "width")] <- c(15, 5)
  expect_error(singulate_mean_age(percent), class = "fecundr_error_few_single")
  counts <- transform(percent, single = single * women / 100)
  expect_identical(singulate_mean_age(counts)$status, "ok")
})

test_that("a last group in which many still marry cannot stand for age 50", {
  data <- data.frame(age = c("15-19", "20-24", "25+"), single = c(9, 5, 1) / 10)
  expect_error(singulate_mean_age(data), class = "fecundr_error_partial_ages")
  data$age <- c("15-19", "20-39", "40+")
  expect_equal(singulate_mean_age(data)$smam, (15 + 4.5 + 10 + 1 - 5) / 0.9)
})
