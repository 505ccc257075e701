towns <- data.frame(
  town = rep(c("young", "old"), each = 3), age = c(0, 15, 50),
  width = c(15, 35, 40), population = c(4000, 5000, 1000, 2000, 4000, 4000),
  women = c(2000, 2500, 500, 1000, 2000, 2000),
  births = c(0, 250, 0, 0, 200, 0), deaths = c(20, 10, 30, 10, 8, 120)
)

test_that("crude rates differ where standardised ones agree", {
  rates <- vital_rates(towns[6:1, ], "pooled", by = "town")
  expect_equal(rates$birth_rate, c(0.02, 0.025))
  expect_equal(rates$death_rate, c(0.0138, 0.006))
  expect_equal(rates$natural_increase, c(0.0062, 0.019))
  expect_equal(rates$gfr, c(0.1, 0.1))
  expect_equal(rates$standardised_birth_rate, rep(450 / 20000, 2))
  expect_equal(rates$standardised_increase, rep(252 / 20000, 2))
  own <- vital_rates(towns, towns, by = "town")
  expect_equal(own$standardised_death_rate, own$death_rate)
})

test_that("births are standardised per woman where both tables allow", {
  standard <- transform(towns[1:3, -1], women = women / 2)
  rate <- function(x) vital_rates(towns[4:6, ], x)$standardised_birth_rate
  expect_equal(rate(standard), 0.0125)
  expect_equal(rate(standard[1:3]), 0.025)
})

test_that("only the rates that the data allow are given", {
  expect_named(vital_rates(towns[1:3, c(2:4, 7)], "pooled"),
               c("population", "death_rate", "standardised_death_rate"))
  totals <- vital_rates(data.frame(population = 100, births = 3, women = 25))
  expect_equal(unlist(totals), c(population = 100, birth_rate = 0.03,
                                 gfr = 0.12))
})

test_that("the general fertility rate needs only births and women", {
  expect_equal(unlist(vital_rates(data.frame(births = 3, women = 25))),
               c(gfr = 0.12))
  schedule <- seven_rates(women = 7:1)
  gfr <- weighted.mean(schedule$rate, 7:1)
  expect_no_warning(expect_equal(vital_rates(schedule)$gfr, gfr))
  counts <- with(schedule, data.frame(age, births = rate * 7:1, exposure = 7:1))
  even <- data.frame(age = counts$age, women = 1)
  expect_equal(unlist(vital_rates(counts, even)),
               c(gfr = gfr, standardised_gfr = mean(schedule$rate)))
  expect_equal(vital_rates(cbind(counts, daughters_only = TRUE))$gfr,
               2.05 * gfr)
})

test_that("Spanish names are read, ages above all", {
  spanish <- rlang::set_names(towns[1:3, -1], c(
    "edad", "width", "poblacion", "mujeres", "nacimientos", "defunciones"
  ))
  expect_message(rates <- vital_rates(spanish), "Reading")
  expect_equal(rates, vital_rates(towns[1:3, ]))
  names(spanish)[4:5] <- c("women", "births")
  expect_equal(suppressMessages(vital_rates(spanish))$gfr, 0.1)
})

test_that("the average composition gives each population one vote", {
  larger <- towns
  larger[4:6, 4:7] <- 9 * larger[4:6, 4:7]
  rate <- function(...) vital_rates(larger, ..., by = "town")
  # Shares of 0.3, 0.45 and 0.25, at death rates of 0.005, 0.002 and 0.03.
  expect_equal(rate("average")$standardised_death_rate, c(0.0099, 0.0099))
  expect_equal(rate("pooled")$standardised_death_rate, c(0.01302, 0.01302))
  expect_equal(rate("average", method = "indirect")$death_ratio, c(1, 1))
})

test_that("the indirect method needs only totals of events", {
  old <- cbind(towns[4:6, 2:5], total_births = 300, total_deaths = 69)
  young <- towns[1:3, -1]
  rates <- vital_rates(old, young, method = "indirect")
  expect_equal(
    unlist(rates[c("expected_births", "birth_ratio", "standardised_birth_rate",
                   "standardised_gfr", "expected_deaths", "death_ratio",
                   "standardised_death_rate", "birth_rate")]),
    c(200, 1.5, 1.5 * 0.025, 0.15, 138, 0.5, 0.5 * 0.006, 0.03),
    ignore_attr = TRUE
  )
  expect_error(vital_rates(old, young), "indirect")
  expect_kind(vital_rates(old, young[1:4], method = "indirect"), "standard")
  expect_kind(vital_rates(old, method = "indirect"), "argument")
  expect_kind(vital_rates(transform(old, total_births = 1:3)), "value")
  expect_warning(vital_rates(transform(young, births = 250)), "total_births")
})

test_that("counts in different units bring a warning", {
  thousands <- transform(towns[1:3, ], population = population / 1000)
  expect_warning(vital_rates(thousands), class = "fecundr_warning_implausible")
})

test_that("tables that give no rates are refused", {
  one <- towns[1:3, ]
  expect_kind(vital_rates(one[1:4]), "missing_column")
  expect_kind(vital_rates(transform(one, deaths = NA)), "value")
  expect_kind(vital_rates(transform(one, population = 0)), "value")
  expect_kind(vital_rates(transform(one, women = c(0, 900, 1)), one), "value")
  expect_kind(vital_rates(one, one[1:2, ]), "standard")
  expect_kind(vital_rates(towns, one, by = "town"), "standard")
  expect_kind(vital_rates(one, fertile_ages = c(15, 45)), "fertile_ages")
  expect_kind(vital_rates(one, fertile_ages = 15), "argument")
  expect_warning(vital_rates(one[-1, ]), class = "fecundr_warning_partial_ages")
})

test_that("replacement indices recover a stable population's growth", {
  life <- gompertz_survival(0.0005, 1.08)
  stable <- function(r) {
    data.frame(r = r, age = life$age, births = 2.05 * (life$age == 30),
               population = life$Lx * exp(-r * (life$age + 0.5)))
  }
  j <- replacement_index(rbind(stable(0), stable(0.005)), life, by = "r")
  expect_identical(j$index, rep(c("J1", "J2", rep("J3", 7)), 2))
  expect_equal(j$replacement[1:9], rep(1, 9))
  expect_within(j$intrinsic_rate, j$r, 3e-5)
  expect_equal(j$nrr, j$replacement^(29 / j$age_gap))
  people <- stable(0.005)$population
  expect_equal(j$observed_ratio[10:11],
               c(sum(people[1:5]), 1) / sum(people[21:45]))
})

test_that("replacement never uses an open group or ages that are not there", {
  sweden <- example_data("sweden_1993")
  people <- data.frame(age = seq(0, 50, 5), population = c(rep(10, 10), 40))
  expect_identical(replacement_index(people, sweden)$age, c(0, 5))
  expect_kind(replacement_index(people, sweden, ages = 10),
              "population_ages")
  expect_kind(replacement_index(people, sweden[1:7, ]), "ages_not_covered")
  expect_kind(replacement_index(transform(people, population = 0), sweden),
              "no_women")
  expect_kind(
    replacement_index(cbind(people, id = 1), cbind(sweden, id = 2), "id"),
    "no_life_table"
  )
})
