queensland <- example_data("queensland_1944")
under_45 <- queensland[queensland$age < 45, ]
married <- example_data("queensland_married")
survival <- example_data("australia_1944_mothers")
cuadro_3 <- with(example_data("pollard_clark_dyne_marriages"),
                 data.frame(age = age_start, marriages = marriages / 1000))

test_that("the indices give their reference values", {
  index <- function(data, ...) {
    marriage_reproduction(
      data, cuadro_3, sex_ratio = 1 / 0.487 - 1, nonmarital_factor = 1.077,
      method = "quadratic", ...
    )
  }
  expect_message(plain <- index(queensland), "no marriages from age 45")
  expect_within(plain$clark_dyne, 1.167176, 1e-6)
  folded <- aggregate(rate ~ age + duration,
                      transform(queensland, age = pmin(age, 40)), sum)
  yearly <- index(folded)
  expect_within(yearly$clark_dyne_mean_age, 30.0749, 5e-5)
  expect_within(100 * yearly$clark_dyne_rate, 0.51611, 5e-6)
  all_ages <- example_data("queensland_1944_all_ages")
  karmel <- index(all_ages, duration_width = 5)
  expect_within(karmel$karmel, 1.210525, 1e-6)
  expect_within(karmel$karmel_mean_age, 32.6348, 5e-5)
  expect_within(100 * karmel$karmel_rate, 0.58912, 5e-6)
  expect_equal(index(folded, all_ages = all_ages)$karmel, karmel$karmel)
})

test_that("the indices agree when the mix of brides is the cohort's", {
  counts <- transform(merge(under_45, cuadro_3), marriages = 1e4 * marriages)
  counts <- transform(counts, births = rate * marriages, rate = NULL,
                      age = paste0(age, "-", age + 4))
  index <- marriage_reproduction(counts[180:1, ], cuadro_3)
  expect_equal(index$karmel, index$clark_dyne)
  expect_equal(index$clark_dyne,
               marriage_reproduction(under_45, cuadro_3)$clark_dyne)
})

test_that("proportions married give marriages, by group", {
  steps <- cohort_marriages(married, survival)
  expect_equal(steps$marriages, diff(married$married) * survival$survival[1:6])
  expect_equal(cohort_marriages(married[-1, ], survival), steps)
  expect_within(1e5 * shock_coefficients(married, survival)$c[1:2],
                c(3045, 32511), 0.5)

  both <- rbind(cbind(married[1:2], era = "1938"),
                data.frame(age = married$age, married = married$married_after,
                           era = "war"))
  index <- marriage_reproduction(under_45, both, survival, by = "era")
  expect_equal(index$marriages[1], sum(steps$marriages))
  expect_gt(index$clark_dyne[2], index$clark_dyne[1])
  doubled <- rbind(cbind(under_45, k = 1),
                   transform(under_45, k = 2, rate = 2 * rate))
  expect_equal(marriage_reproduction(doubled, steps, by = "k")$clark_dyne,
               index$clark_dyne[1] * 1:2)
  single <- data.frame(age = 15:44,
                       marriages = rep(steps$marriages / 5, each = 5))
  expect_equal(marriage_reproduction(under_45, single)$clark_dyne,
               index$clark_dyne[1])
  expect_kind(marriage_reproduction(doubled, both, survival, c("k", "era")),
              "keys")
  expect_kind(marriage_births(doubled, cbind(steps, k = 1), by = "k"),
              "unmatched_keys")
})

test_that("bad marriage tables are named", {
  expect_snapshot(error = TRUE, {
    marriage_reproduction(under_45[-3, ], cuadro_3)
    marriage_reproduction(under_45[under_45$age > 15, ], cuadro_3)
    marriage_reproduction(under_45, transform(cuadro_3, marriages = 150))
    cohort_marriages(transform(married, married = rev(married)), survival)
    cohort_marriages(married, survival[1:3, ])
  })
  expect_kind(
    marriage_reproduction(transform(under_45, rate = 140), cuadro_3), "value"
  )
  expect_kind(marriage_reproduction(under_45[-1], cuadro_3), "duration")
  expect_kind(marriage_reproduction(transform(under_45, rate = 0), cuadro_3),
              "no_births")
  expect_kind(cohort_marriages(married, survival, remarriage = c(0, 0.1)),
              "argument")
  expect_kind(
    cohort_marriages(cbind(married, k = 1), cbind(survival, k = 2), "k"),
    "no_life_table"
  )
})

test_that("graphs 1a to 3b have their reference values", {
  graphs <- data.frame(
    change_years = c(3, 6, 12, 3, 6, 12, 3, 6),
    hold_years = c(Inf, Inf, Inf, 0, 0, 0, 6, 6),
    peak = c(1.1862, 1.1753, 1.1585, 1.1769, 1.1753, 1.1585, 1.1862, 1.1753),
    low = c(NA, NA, NA, 1.0055, 0.9888, 0.9850, 0.9700, 0.9708),
    nrr = c(1.1353, 1.1448, 1.1585, 1.0102, 1.0179, 1.1585, 1.0685, 1.1448),
    karmel = c(1.0631, 1.0567, 1.0433, 1.0588, 1.0662, 1.0433, 1.0937, 1.0567),
    clark = c(1.1094, 1.1094, 1.1063, 1.0302, 1.0421, 1.1063, 1.0698, 1.1094),
    late = c(1.1170, 1.1172, 1.1168, 1.0323, 1.0343, 1.0457, 1.0349, 1.0395)
  )
  expect_warning(
    shock <- marriage_shock(change_years = graphs$change_years,
                            hold_years = graphs$hold_years),
    "-0.0678", class = "fecundr_warning_negative_marriages"
  )
  nrr <- matrix(shock$nrr, ncol = 8)
  expect_within(apply(nrr, 2, max), graphs$peak, 6e-5)
  expect_within(apply(nrr, 2, min)[4:8], graphs$low[4:8], 6e-5)
  at <- function(time) unlist(shock[shock$time == time, 8:10])
  expect_within(at(-1), rep(1.030153, 24), 1e-6)
  expect_within(at(10), unlist(graphs[5:7]), 6e-5)
  expect_within(shock$karmel[shock$time == 40], graphs$late, 6e-5)

  lines <- expect_draws(ggplot2::autoplot(shock))[[2]]
  expect_identical(nlevels(lines$PANEL), 8L)
  expect_equal(lines$y[lines$PANEL == 1 & lines$group == 1], nrr[, 1])
  withr::local_pdf(NULL)
  expect_s3_class(plot(marriage_shock(), language = "es"), "ggplot")
})

test_that("a fall mirrors a rise, and the second generation lifts Karmel", {
  shock <- marriage_shock(change_years = 12.5, hold_years = 2.25,
                          direction = c("rise", "fall"))
  expect_within(rowSums(matrix(shock$nrr, ncol = 2)), rep(2.139547, 42), 1e-6)
  expect_equal(sum(shock$progress[1:42]), 12.5 + 2.25)
  end <- function(...) utils::tail(marriage_shock(horizon = 200, ...), 1)
  expect_within(end()$karmel, 1.114, 5e-4)
  first_only <- end(second_generation = FALSE)
  expect_equal(first_only$karmel, first_only$clark_dyne)
  expect_equal(first_only$nrr, end()$nrr)
})

test_that("the experiment runs on a user's own tables", {
  tables <- merge(married, data.frame(place = c("a", "b")))
  shock <- marriage_shock(under_45, tables, survival, by = "place",
                          horizon = 60)
  start <- marriage_reproduction(under_45, married, survival)$clark_dyne
  expect_equal(shock$nrr[shock$time == -1], c(start, start))
  births <- shock_worksheet(shock[shock$place == "b" & shock$time == 7, ],
                            "births")
  expect_equal(sum(births$extra_births) / 2.05, shock$nrr[9] - start)
  expect_s3_class(ggplot2::autoplot(shock), "ggplot")
  expect_kind(marriage_shock(hold_years = -1), "argument")
  expect_kind(marriage_shock(direction = "up"), "argument")
  expect_kind(marriage_shock(change_years = 1:2, hold_years = 1:3),
              "argument")
  shock$time <- shock$time + 1944
  expect_kind(shock_worksheet(shock), "argument")
})

test_that("Spanish names of columns are recognised", {
  spanish <- function(table) {
    words <- c(age = "edad", rate = "tef", duration = "duracion",
               population = "mujeres")
    known <- names(table) %in% names(words)
    names(table)[known] <- words[names(table)[known]]
    table
  }
  calls <- reproduction_calls()
  for (name in c("marriage_reproduction", "marriage_births",
                 "replacement_index")) {
    renamed <- lapply(calls[[name]], spanish)
    expect_equal(suppressMessages(do.call(name, renamed)),
                 suppressMessages(do.call(name, calls[[name]])))
  }
})
