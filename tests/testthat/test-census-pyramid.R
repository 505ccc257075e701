# Cambodia's census of 2008, from the example in the R package fertestr.
cambodia <- function() {
  children <- c(281260, 261320, 268410, 286810, 278990, 293760, 293490, 302060,
                315970, 267190, 326980, 280260, 354120, 356920, 354830)
  girls <- rep(c(0, 815930 / 5), c(10, 5))
  young <- data.frame(age = 0:15, lx = c(
    1, 0.932, 0.9275, 0.9228, 0.9165, 0.9125, 0.911, 0.9094, 0.9079, 0.9063,
    0.9048, 0.9032, 0.9017, 0.9001, 0.8986, 0.897
  ))
  adult <- data.frame(age = seq(10, 65, 5), lx = c(
    0.91381, 0.90989, 0.90492, 0.89798, 0.88893, 0.87596, 0.86029, 0.84188,
    0.81791, 0.78472, 0.73735, 0.67316
  ))
  tables <- function(sex, ...) {
    cbind(sex, brass_life_table(..., year = c(2003, 1998, 1993)))
  }
  list(
    data = data.frame(
      age = c(0:14, seq(15, 60, 5)), men = c(children - girls, rep(NA, 10)),
      women = c(girls, 780320, 697160, 626430, 361650, 435880, 393760, 352520,
                294280, 230200, 160590)
    ),
    date = 2008,
    life_table = rbind(tables("both", c(0.0683, 0.1008, 0.1189), NULL, young),
                       tables("female", NULL, c(0.1946, 0.229, 0.2674), adult)),
    pattern = data.frame(
      year = rep(c(2007, 1993), each = 7), age = seq(15, 45, 5),
      rate = c(0.0418, 0.1535, 0.1482, 0.1118, 0.0708, 0.0301, 0.0032,
               0.0533, 0.1974, 0.2144, 0.1836, 0.1332, 0.0676, 0.0134)
    )
  )
}

test_that("Cambodia's totals agree with fertestr, and its heaping is seen", {
  expect_warning(result <- do.call(reverse_survival, cambodia()),
                 class = "fecundr_warning_age_heaping")
  rows <- c(15, 11, 6, 1)
  expect_equal(result$mid_year[rows], 2008 - c(0.5, 4.5, 9.5, 14.5))
  expect_equal(result$year, 1993:2007)
  expect_within(result$tfr[rows], c(2.6173, 3.0963, 3.5918, 5.2630), 5e-4)
  expect_equal(result$tfr[rows], c(2.61724, 3.09601, 3.59191, 5.26262),
               tolerance = 1e-5)
  expect_equal(result$births[15], 292060.9, tolerance = 1e-6)
  expect_equal(result$tfr_mean[11:15], rep(mean(result$tfr[11:15]), 5))
  expect_draws(ggplot2::autoplot(result, language = "es"))
})

test_that("a simulated fall in fertility comes back", {
  census <- simulated_census()
  expect_message(
    result <- reverse_survival(census$pyramid, 2000, census$life,
                               census$pattern),
    class = "fecundr_message_one_life_table"
  )
  expect_within(result$tfr / census$tfr, rep(1, 15), 0.005)
  expect_lt(result$heaping[1], 1)
})

test_that("with no deaths, the rates are the counts' own ratios", {
  people <- data.frame(age = 0:64, women = 100, men = c(110, rep(100, 64)))
  life <- data.frame(age = seq(0, 70, 5), lx = 1)
  result <- quietly(reverse_survival(people, as.Date("2000-07-02"), life))
  expect_equal(result$tfr, c(rep(2, 14), 2.1))
  expect_equal(result$gfr, result$tfr / 35)
  expect_equal(result$heaping[1], 100 * (5 / 205) / 13)
  expect_equal(result$year[15], 1999.5)
})

test_that("Argentina's pyramid gives the recomputed figures", {
  people <- argentina_pyramid()
  deaths <- un_mortality("Argentina", c(1965, 1970, 1975))
  result <- quietly(reverse_survival(people, 1980, deaths))
  expect_within(result$tfr[c(15, 11, 1)], c(3.387826, 3.323196, 2.987037), 1e-3)
  expect_within(result$tfr_mean[15], 3.375, 1e-3)
  plain <- implied_tfr(people)
  expect_equal(c(plain$itfr, plain$xtfr), c(3.358859, 3.26589),
               tolerance = 1e-6)
  q5 <- 1 - as_life_table(un_mortality("Argentina", 1975), sex = "both")$lx[3]
  expect_equal(implied_tfr(people, q5 = q5)$xtfr, 3.385797, tolerance = 1e-5)
  expect_equal(implied_tfr(cbind(people, q5)), implied_tfr(people, q5 = q5))

  labelled <- transform(deaths, year = paste0(year, "-", year + 5))
  expect_equal(quietly(reverse_survival(people, 1980, labelled)), result)
  apart <- deaths[names(deaths) != "mx_both"]
  expect_within(quietly(reverse_survival(people, 1980, apart))$tfr, result$tfr,
                0.002)
  expect_warning(quietly(reverse_survival(people, 2020, deaths)),
                 class = "fecundr_warning_distant_life_table")
})

test_that("a population's answer is its own, at any scale and in any groups", {
  withr::local_seed(1)
  areas <- argentina_areas()
  deaths <- un_mortality("Argentina", 1975)[-1]
  run <- function(data, ...) quietly(reverse_survival(data, 1980, deaths, ...))
  both <- run(areas[sample(nrow(areas)), ], by = "residence")
  expect_error(run(areas), "aggregate")
  expect_warning(quietly(reverse_survival(
    areas, 1980, cbind(deaths, residence = "all"), by = "residence"
  )), "remove that key")
  urban <- areas[areas$residence == "urban", ]
  urban$age <- ifelse(urban$age < 15, urban$age, urban$age %/% 5 * 5)
  grouped <- aggregate(cbind(mujeres = female, hombres = male) / 7 ~ age, urban,
                       sum)
  expect_equal(run(grouped)$tfr, both$tfr[both$residence == "urban"])
  expect_equal(implied_tfr(grouped)$xtfr,
               implied_tfr(areas, "residence")$xtfr[2])
})

test_that("a pyramid that cannot be used says why", {
  people <- argentina_pyramid()
  deaths <- un_mortality("Argentina", 1975)
  run <- function(data, life = deaths, ...) {
    quietly(reverse_survival(data, 1980, life, ...))
  }
  expect_error(run(people[people$age < 50, ]), "10 to 64")
  open <- transform(people[people$age <= 60, ], age = c(0:59, "60+"))
  expect_kind(run(open), "young_women")
  groups <- aggregate(cbind(female, male) ~ age,
                      transform(people, age = pmin(age %/% 5 * 5, 65)), sum)
  expect_error(run(groups), "implied_tfr")
  expect_equal(implied_tfr(groups), implied_tfr(people))
  groups$female[10] <- sum(groups$female[10:14])
  expect_kind(implied_tfr(groups[1:10, ]), "partial_ages")
  expect_kind(run(people, deaths[deaths$age < 50, ]), "ages_not_covered")
  expect_kind(run(people, pattern = seven_rates()[1:5, ]), "partial_ages")
  expect_error(run(people, un_mortality(c("World", "Mexico"))), "area")
  expect_error(implied_tfr(people, q5 = 47), "per 1,000")
  people$female[people$age >= 15] <- people$female[people$age >= 15] / 1000
  expect_warning(thousands <- run(people), "no population")
  expect_identical(thousands$status[15], "implausible")
  expect_warning(expect_identical(implied_tfr(people)$status, "implausible"))
})

test_that("the bundled pyramid and death rates join as they are", {
  deaths <- un_mortality("Argentina", seq(1965, 1980, 5))
  areas <- example_data("argentina_1980_ages")
  result <- quietly(reverse_survival(areas, 1980.8, deaths, by = "residence"))
  expect_identical(unique(result$status), "ok")
  people <- argentina_pyramid()
  people[people$age == 3, c("female", "male")] <- 0
  expect_warning(result <- quietly(reverse_survival(people, 1980.8, deaths)),
                 class = "fecundr_warning_age_heaping")
  expect_identical(which(result$status == "no_births"), 12L)
})

test_that("a pyramid may have a row for each sex", {
  wide <- example_data("argentina_1980_ages")
  part <- function(sexo, poblacion) cbind(wide[1:2], sexo, poblacion)
  long <- rbind(part("Hombres", wide$male), part("Mujeres", wide$female),
                part("Total", wide$male + wide$female))
  expect_equal(implied_tfr(long[rev(seq_len(nrow(long))), ], "residence"),
               implied_tfr(wide, "residence"))
  expect_error(implied_tfr(long), "residence")
  long$sexo[3] <- "?"
  expect_error(implied_tfr(long, "residence"), "unknown sex")
})

test_that("a life table's sexes are found under any name", {
  tables <- as_life_table(un_mortality("Argentina"), sex = c("female", "male"))
  series <- data.frame(series = paste0(tables$sex, "s"), tables[c("age", "mx")])
  run <- function(life) {
    quietly(reverse_survival(argentina_pyramid(), 1980, life))
  }
  expect_equal(run(series), run(tables[c("sex", "age", "mx")]))
  expect_error(run(series[series$series == "males", ]), "not all")
  rates <- data.frame(age = c(0, 1, 5), mx = c(0.05, 0.01, 0.001))
  expect_equal(quietly(as_life_table(cbind(rates, group = "Homens")))$ax[1],
               0.045 + 2.684 * 0.05)
})
