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

test_that("codes for unknown parity are not children", {
  skip_if_not_installed("haven")
  codes <- list(
    c(0, 1, 2, 2, 98, 99), c("0", "1", "2", "2", "98", "99"),
    haven::labelled(c(0, 1, 2, 2, 8, 9), c("No especificado" = 8, NIU = 9)),
    haven::labelled_spss(c(0, 1, 2, 2, 8, 9), na_values = 8:9)
  )
  for (parity in codes) {
    expect_warning(result <- parity_progression(data.frame(parity)),
                   class = "fecundr_warning_unknown_parity")
    expect_equal(result$ratio, c(3 / 4, 2 / 3, 0))
  }
  top <- data.frame(parity = haven::labelled(0:2, c("2+ children" = 2)))
  expect_equal(parity_progression(top)$ratio, c(2 / 3, 1 / 2, NA))
  expect_refused(parity_progression(data.frame(parity = c(1, 88))), "88")
  expect_refused(parity_progression(data.frame(parity = 99)), "unknown parity")
})

test_that("counts are found under their usual names", {
  counts <- data.frame(parity = 0:2, x = c(1, 2, 5))
  for (name in c("Freq", "n", "weight", "mujeres", "PERWT")) {
    named <- stats::setNames(counts, c("parity", name))
    expect_message(result <- parity_progression(named), name)
    expect_equal(result$ratio, c(7 / 8, 5 / 7, 0))
  }
  expect_warning(parity_progression(counts), "weight = \"x\"")
  expect_equal(parity_progression(counts, weight = "x"), result)
  expect_refused(parity_progression(cbind(named, n = 1)), "weight = \"PERWT\"")
  expect_equal(parity_progression(cbind(named, n = 1), weight = "PERWT"),
               result)
})

test_that("a survey's ratios have counts, and the survey package's errors", {
  result <- parity_progression(history)
  expect_equal(result$unweighted_women, c(1, 1, 0, 1))
  expect_equal(result$unweighted_reached, c(3, 2, 1, 1))
  expect_true(all(result$thin))
  survey <- random_history(600)
  women <- transform(survey$women, one = +(parity >= 1), two = +(parity >= 2))
  peer <- survey::svyratio(~two, ~one, peer_design(women, "jackknife"))
  result <- parity_progression(survey, min_age = 15)
  expect_equal(result$se[2], unname(survey::SE(peer)))
  expect_equal(result$thin, result$unweighted_reached < 25)
})

test_that("period ratios recover an unchanging cohort's", {
  # Of four women born each month, three have a child at 20; two of them have
  # another two years on, which for one is twins.
  women <- expand.grid(k = 1:4, born = 800:1219, interview = 1400)
  seen <- function(age, who) {
    ifelse(women$k <= who & women$born + age <= 1400, women$born + age, NA)
  }
  women[c("a", "b", "c")] <- list(seen(240, 3), seen(264, 2), seen(264, 1))
  steady <- birth_history(women, c("a", "b", "c"))
  expect_warning(result <- parity_progression(steady, years = c(2000, 2014)),
                 "year = 2000", class = "fecundr_warning_truncated")
  expect_equal(result$ratio, rep(c(3 / 4, 2 / 3, 1 / 2, 0), 2))
  expect_equal(result$women, rep(1 / 4, 8))
  expect_equal(result$unweighted_reached[5:8], 12 * 4:1)
  expect_equal(result$truncated, result$year == 2000)
  wives <- birth_history(cbind(women[women$k <= 3, ], all_women_factor = 200),
                         c("a", "b", "c")) |> suppressWarnings()
  expect_equal(parity_progression(wives, years = 2014)$ratio[1:2],
               c(1 / 2, 2 / 3))
  expect_equal(parity_progression(steady, "k", years = 2014)$ratio,
               c(1, 1, 1, 0, 1, 1, 0, 1, 0, 0))
  expect_refused(parity_progression(steady, years = 2014, min_age = 40), "ages")
  expect_refused(parity_progression(steady, span = 5), "years")
})

test_that("period ratios have the errors of survival and survey together", {
  skip_if_not_installed("survival")
  survey <- random_survey(400)
  women <- survey$women
  births <- survey$births[order(survey$births$id, survey$births$date), ]
  nth <- function(n) {
    place <- stats::ave(births$date, births$id, FUN = seq_along)
    births$date[place == n][match(women$id, births$id[place == n])]
  }
  result <- parity_progression(do.call(birth_history, survey), years = 2011,
                               span = 2)
  for (parity in 0:2) {
    # The years 2011 and 2012 are months 1333 to 1356.
    origin <- if (parity == 0) women$born else nth(parity)
    closed <- (nth(parity + 1) <= 1356) %in% TRUE
    from <- pmax(1333 - origin, 0) - 1
    to <- ifelse(closed, nth(parity + 1), 1356) - origin
    ratio <- function(weights, data) {
      fit <- survival::survfit(
        survival::Surv(from, to, closed) ~ 1, weights = weights, se.fit = FALSE,
        data = data.frame(from, to, closed, weights)[which(from < to &
                                                             weights > 0), ]
      )
      1 - min(fit$surv[fit$time <= if (parity == 0) 599 else 120])
    }
    peer <- survey::withReplicates(peer_design(women, "jackknife"), ratio)
    expect_equal(result$ratio[parity + 1], as.vector(stats::coef(peer)))
    expect_equal(result$se[parity + 1], as.vector(survey::SE(peer)))
  }
  expect_true(all(result$ratio[1:3] > 0 & result$ratio[1:3] < 1))
})
