net_rate <- function(life, data = seven_rates(), ...) {
  reproduction_rates(data, life, ...)$nrr
}

test_that("a constant death rate gives the closed form on any intervals", {
  data <- seven_rates()
  truth <- sum(data$rate * constant_years(data$age, data$age + 5)) / 2.05
  for (age in list(0:100, c(0, 1, seq(5, 50, 5)), seq(0, 90, 10))) {
    expect_equal(net_rate(constant_mortality(age = age)), truth)
  }
  single <- data.frame(age = 15:49, rate = rep(data$rate, each = 5))
  expect_equal(net_rate(constant_mortality(), single), truth)
  expect_equal(net_rate(NULL, merge(data.frame(age = 0:49, mx = 0.02),
                                    rbind(data.frame(age = 0:14, rate = 0),
                                          single))), truth)
})

test_that("any column serves, at any radix", {
  life <- gompertz_survival(0.0005, 1.08)
  truth <- sum(rep(seven_rates()$rate, each = 5) * life$Lx[16:50]) / 2.05
  scaled <- function(radix) transform(life, lx = lx * radix, Lx = Lx * radix)
  for (radix in c(1, 1000, 1e5)) {
    expect_equal(suppressMessages(net_rate(scaled(radix)[c("age", "Lx")])),
                 truth)
    expect_equal(net_rate(scaled(radix)[c("age", "Lx", "mx")]), truth)
  }
  odd <- scaled(7777)
  expect_equal(net_rate(odd), truth)
  for (columns in list("lx", "mx", c("lx", "mx"), c("Lx", "mx"))) {
    expect_within(net_rate(odd[c("age", columns)]), truth, 3e-5)
  }
  expect_message(late <- net_rate(scaled(1e5)[16:51, ]), "100,000")
  expect_equal(late, truth)
  expect_equal(net_rate(data.frame(age = seq(15, 50, 5), lx = 1)), 1.945 / 2.05)
})

test_that("infant deaths crowd into the start of life", {
  for (m0 in c(0.05, 0.2)) {
    life <- data.frame(age = c(0, 1, seq(5, 50, 5)),
                       mx = c(m0, 0.01, rep(0, 10)))
    a <- if (m0 < 0.107) c(0.193, 1.4461) else c(0.35, 1.361)
    q <- c(1, 4) * life$mx[1:2] / (1 + (c(1, 4) - a) * life$mx[1:2])
    expect_equal(net_rate(life), prod(1 - q) * 1.945 / 2.05)
  }
  life <- data.frame(age = c(0, 1, 5, 50, 70), width = c(1, 4, 45, 20, 20),
                     lx = c(1000, 800, 750, 750, 0))
  expect_equal(stable_population(seven_rates(), life)$Lx[1:2],
               c(0.8 + 0.35 * 0.2, 3 + 1.361 * 0.05))
})

test_that("a closed last group is told from an open one", {
  closed <- constant_mortality(age = c(0, 1, seq(5, 50, 5)))
  to_54 <- data.frame(age = seq(15, 50, 5), rate = 0.05)
  expect_equal(net_rate(closed, to_54), 0.05 * constant_years(15, 55) / 2.05)
  expect_kind(stable_rates(to_54, closed), "short_life_table")

  full <- gompertz_survival(0.0005, 1.08, width = 5)
  early <- gompertz_survival(0.0005, 1.08, width = 5, open_age = 50)
  expect_equal(net_rate(early), net_rate(full))
  for (columns in list(c("lx", "Lx", "mx"), "Lx")) {
    expect_kind(net_rate(early[c("age", columns)], to_54),
                "ages_not_covered")
  }
  expect_equal(stable_rates(seven_rates(), early)$life_expectancy, sum(full$Lx))
  expect_kind(stable_rates(to_54, full[full$age < 80, ]), "short_life_table")
  low <- gompertz_survival(0.00002, 1.1, width = 5)
  for (column in c("Lx", "mx")) {
    expect_kind(stable_rates(to_54, low[low$age <= 70, c("age", column)]),
                "short_life_table")
  }

  years <- function(life) stable_rates(seven_rates(), life)$life_expectancy
  expect_equal(years(transform(closed, width = c(diff(age), Inf))), 50)
  labels <- c("0", "1-4", paste0(1:9 * 5, "-", 1:9 * 5 + 4))
  expect_equal(years(transform(closed, age = c(labels, "50+"))), 50)
  expect_kind(years(transform(closed, age = c(labels, "50-54"))),
              "short_life_table")
})

test_that("an open group is closed out from whatever column there is", {
  life <- gompertz_survival(0.00005, 1.1, open_age = 80)
  truth <- stable_rates(seven_rates(), life)
  for (column in c("lx", "Lx", "mx")) {
    rates <- stable_rates(seven_rates(), life[c("age", column)])
    expect_within(rates$life_expectancy, truth$life_expectancy, 0.05)
    expect_within(rates$birth_rate, truth$birth_rate, 1e-5)
  }
  immortal <- data.frame(age = seq(0, 100, 5), lx = 1)
  expect_kind(stable_rates(seven_rates(), immortal), "short_life_table")
})

test_that("life tables are joined on the keys that they have", {
  data <- merge(seven_rates(), expand.grid(place = c("a", "b"), year = 1:3))
  life <- rbind(cbind(constant_mortality(0), year = "2"),
                cbind(constant_mortality(0.02), year = "1"))
  expect_warning(
    rates <- reproduction_rates(data, life[44:1, ], by = c("place", "year")),
    "no life table"
  )
  expect_equal(rates$nrr,
               rep(c(net_rate(constant_mortality()), 1.945 / 2.05, NA), 2))
  expect_identical(rates$status[3], "no_life_table")
  expect_s3_class(rates$place, "factor")
})

test_that("impossible life tables are refused", {
  life <- gompertz_survival(0.0005, 1.08, width = 5)
  expect_kind(net_rate(transform(life, lx = replace(lx, 5, 1))),
              "rising_survival")
  expect_kind(net_rate(transform(life, Lx = Lx * 1000)), "mixed_radix")
  expect_warning(odd <- net_rate(transform(life[c("age", "Lx")], Lx = 3 * Lx)),
                 class = "fecundr_warning_estimated_radix")
  expect_equal(odd, net_rate(life), tolerance = 1e-3)
  expect_kind(net_rate(data.frame(age = life$age[-1],
                                  lx = life$lx[-1] / life$lx[2])),
              "unknown_radix")
  expect_kind(net_rate(life[-1, c("age", "mx")]), "ages_not_covered")
  expect_kind(net_rate(constant_mortality(20)), "unit")
  expect_kind(net_rate(life["age"]), "missing_column")
  expect_kind(net_rate(rbind(life, life)), "repeated_ages")
  expect_error(net_rate(transform(life, mx = -1)), "life_table")
  expect_kind(stable_rates(seven_rates()), "no_mortality")
})
