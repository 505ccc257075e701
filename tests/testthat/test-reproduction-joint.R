mothers <- example_data("australia_1944_mothers")
fathers <- example_data("australia_1944_fathers")

test_that("the three methods give their reference values", {
  rate <- function(method) {
    on_australia(joint_reproduction, method = method)$joint_rate
  }
  expect_within(100 * vapply(reproduction_methods[1:3], rate, 0),
                c(0.59254, 0.59256, 0.59254), 5e-6)
  joint <- on_australia(joint_reproduction)
  expect_within(joint$joint_nrr, 1.441884, 5e-7)
  expect_within(joint$limiting_sex_ratio, 1.0358, 5e-5)
  bare <- joint_reproduction(mothers, fathers, cross_sex = TRUE)
  expect_within(c(bare$joint_nrr, 100 * bare$joint_rate), c(1.379, 0.52), 5e-4)
})

test_that("the joint rate lies between those of the sexes", {
  set.seed(3)
  vary <- function(x) {
    x <- merge(x, data.frame(id = 1:50))
    transform(x, rate = rate * runif(nrow(x), 0.2, 5))
  }
  women <- transform(vary(mothers), srb = 1 + id / 500)
  men <- vary(fathers)
  joint <- joint_reproduction(women, men[500:1, ], "id", sex_ratio = "srb")
  expect_equal(joint$joint_nrr, joint$female_nrr * joint$male_nrr)
  expect_true(all(with(joint, (joint_rate - female_rate) *
                         (joint_rate - male_rate) < 0)))
  expect_within(joint$approximate_rate, joint$joint_rate, 5e-4)
  expect_equal(joint$male_rate, reproduction_rates(
    transform(men, srb = 1 + id / 500), by = "id", sex_ratio = "srb",
    sex = "male"
  )$intrinsic_rate)
})

test_that("schedules without a partner are reported", {
  women <- merge(mothers, data.frame(id = 1:2))
  men <- merge(fathers, data.frame(id = 2:3))
  for (f in c(joint_reproduction, birth_trajectory, birth_roots)) {
    expect_warning(
      expect_warning(joint <- f(women, men, "id"), "left out"),
      "`fathers` has no rows"
    )
    expect_identical(joint$status[1:2], c("unmatched_keys", "ok"))
  }
  expect_error(joint_reproduction(mothers, transform(fathers, rate = -1)),
               "fathers")
})

test_that("births tend to the limiting sex ratio from any past", {
  for (past in c(1.0445, 1.2)) {
    births <- on_australia(birth_trajectory, sex_ratio = past, horizon = 3000)
    expect_equal(births$female_births[1],
                 past * 1.04532 * sum(5 * fathers$rate * fathers$survival))
    expect_within(births$sex_ratio[3001], 1.0358, 5e-5)
    expect_within(100 * diff(log(births$male_births[3000:3001])), 0.59266, 1e-5)
  }
})

test_that("the roots are the reference ones, and add up to the trajectory", {
  roots <- on_australia(birth_roots, midpoints = TRUE)
  expected <- complex(real = c(0.00592536, -0.001819, -0.001819, -0.02624445),
                      imaginary = c(0, 0.1020153, -0.1020153, 0.20250192))
  expect_within(roots$root[1:4], expected, 1e-8)
  expect_within(roots$period[2], 61.6, 0.05)
  expect_within(roots$half_life[2], 90, 1)
  expect_lte(max(abs(Im(roots$root))), pi / 5 + 1e-9)
  expect_identical(nrow(on_australia(birth_roots)), 115L)

  set.seed(5)
  single <- function(ages, peak) {
    data.frame(age = ages, survival = 0.9,
               rate = 3 * dnorm(ages, peak, 5) * runif(length(ages), 0.5, 1.5))
  }
  for (case in list(list(mothers, fathers),
                    list(single(12:54, 27), single(15:79, 32)))) {
    run <- function(f) f(case[[1]], case[[2]], past_growth = 0.02)
    waves <- run(birth_roots)
    terms <- exp(outer(0:200, waves$root))
    births <- run(birth_trajectory)
    expect_within(terms %*% waves$female_coefficient, births$female_births,
                  1e-9)
    expect_within(terms %*% waves$male_coefficient, births$male_births, 1e-9)
  }
})

test_that("ages that fit no grid are refused", {
  single <- data.frame(age = 15:49, rate = 0.06, survival = 1)
  expect_kind(birth_roots(single, fathers, midpoints = TRUE), "uneven_ages")
  infants <- data.frame(age = 0:49, rate = 0.06, survival = 1)
  despite_implausible({
    expect_kind(birth_trajectory(infants, fathers), "infant_parents")
    expect_kind(birth_trajectory(transform(single, rate = 1),
                                 transform(single, rate = 1), horizon = 1e4),
                "overflow")
  })
})

test_that("the stable pyramid uses the limiting sex ratio", {
  life <- gompertz_survival(0.0005, 1.07, width = 5)
  run <- function(f, ...) {
    on_australia(f, female_life_table = life, male_life_table = life, ...)
  }
  joint <- run(joint_reproduction)
  stable <- run(joint_population)
  share <- split(stable$share, stable$sex)
  expect_equal(sum(stable$share), 1)
  expect_equal(share$male / share$female, rep(joint$limiting_sex_ratio, 21))
  expect_equal(diff(log(share$female / life$Lx))[1:19],
               rep(-5 * joint$joint_rate, 19))
  paper <- run(joint_population, limiting = FALSE, sex_ratio = 1.2)
  expect_equal(paper$share[22] / paper$share[1], 1.2)
  expect_kind(on_australia(joint_population), "short_life_table")

  bars <- expect_draws(ggplot2::autoplot(stable))[[1]]
  expect_equal(bars$xmax, c(share$female[-21], -share$male[-21]) / 5)
  withr::local_pdf(NULL)
  expect_s3_class(plot(stable, language = "es"), "ggplot")
})

test_that("trajectories and roots are drawn", {
  births <- on_australia(birth_trajectory)
  expect_equal(expect_draws(ggplot2::autoplot(births, "sex_ratio"))[[1]]$y,
               births$sex_ratio)
  withr::local_pdf(NULL)
  expect_s3_class(plot(births), "ggplot")
  expect_s3_class(plot(on_australia(birth_roots)), "ggplot")
})
