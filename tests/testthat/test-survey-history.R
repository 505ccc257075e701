two_women <- data.frame(id = c("a", "b"), born = c(1150, 1010),
                        interview = 1400)
two_births <- data.frame(id = "b", date = c(1333, 1290))

test_that("births are put in order, and childless women are kept", {
  history <- birth_history(two_women, two_births)
  expect_equal(history$women$parity, c(0, 2))
  expect_equal(history$births,
               data.frame(id = "b", date = c(1290, 1333), order = 1:2))
  none <- birth_history(two_women, two_births[0, ])
  expect_equal(none$women$parity, c(0, 0))
  twins <- birth_history(two_women, two_births[c(1, 1), ])
  expect_equal(twins$births$order, 1:2)
})

test_that("every form of date gives the same history", {
  expected <- birth_history(two_women, two_births)
  days <- birth_history(
    data.frame(id = c("a", "b"), born = as.Date(c("1995-10-31", "1984-02-01"))),
    data.frame(id = "b", date = as.Date(c("2011-01-15", "2007-06-30"))),
    interview = as.Date("2016-08-09")
  )
  expect_equal(days, expected)
  parts <- birth_history(
    data.frame(id = c("a", "b"), y = c(1995, 1984), m = c(10, 2),
               interview = as.POSIXct("2016-08-31 23:00", tz = "America/Lima")),
    data.frame(id = "b", year = c(2011, 2007), month = c(1, 6)),
    born = c("y", "m"), date = c("year", "month")
  )
  expect_equal(parts$women[names(expected$women)], expected$women)
  expect_equal(parts$births, expected$births)
})

test_that("wide columns give the same history as a table of births", {
  expected <- birth_history(two_women, two_births)
  wide <- cbind(two_women, b1 = c(NA, 1333L), b2 = c(NA, 1290), b3 = NA)
  expect_equal(birth_history(wide, c("b1", "b2", "b3")), expected)
  pairs <- cbind(two_women, y1 = c(NA, 2007), m1 = c(NA, 6), y2 = c(NA, 2011),
                 m2 = c(NA, 1))
  columns <- list(c("y1", "m1"), c("y2", "m2"))
  expect_equal(birth_history(pairs, columns), expected)
  expect_equal(birth_history(wide[-1], c("b1", "b2"))$births$id, c(2, 2))
  pairs$m2 <- NA
  expect_error(birth_history(pairs, columns), class = "fecundr_error_births")
  wide$b1 <- NA
  expect_error(birth_history(wide, c("b1", "b2")), "date of a birth: row 2")
  expect_error(birth_history(wide, c("b2", "b2")),
               class = "fecundr_error_argument")
})

test_that("several columns can identify a woman, and none is lost", {
  women <- data.frame(house = c(1, 1, 11), line = c(11, 1, 1), born = 1000,
                      interview = 1400, weight = 60, w = 2, parity = 9)
  history <- birth_history(women, data.frame(house = 11, line = 1, date = 1300),
                           id = c("house", "line"), weight = "w")
  expect_equal(history$women$parity, c(0, 0, 1))
  expect_equal(history$women$weight, rep(2, 3))
  expect_equal(history$women$weight_original, rep(60, 3))
  expect_equal(history$women$parity_original, rep(9, 3))
})

test_that("a file of births alone is refused, with the reason", {
  births <- data.frame(id = "b", born = 1010, interview = 1400,
                       date = c(1290, 1333))
  expect_snapshot_error(birth_history(births), "fecundr_error_births_alone")
  expect_snapshot_error(birth_history(births, births),
                        "fecundr_error_births_alone")
  mothers <- data.frame(id = 1:20, born = 1180, interview = 1400, date = 1390)
  expect_warning(birth_history(mothers, mothers),
                 class = "fecundr_warning_only_mothers")
})

test_that("impossible births are reported by row", {
  births <- data.frame(id = c("a", "a", "z", "b", "b", NA),
                       date = c(1149, 1401, 1300, NA, 1400, 1300))
  expect_snapshot_error(birth_history(two_women, births))
  error <- expect_error(birth_history(two_women, births),
                        class = "fecundr_error_births")
  expect_equal(error$rows, c(1:4, 6))
  expect_error(birth_history(two_women, births[rep(1, 9), ]), "5 and 4 more")
})

test_that("impossible women are reported by row", {
  women <- data.frame(
    id = c(NA, 2:9), born = c(1000, NA, 1985, 1000.5, rep(1000, 5)),
    interview = c(1400, 1400, 2015, rep(1400, 6)),
    weight = c(1, 1, 1, 1, -1, 1, 1, 1, 1e300), cluster = c(1:5, NA, 7:9),
    stratum = c(1:6, NA, 8:9), all_women_factor = c(rep(100, 7), 1.2, 100)
  )
  expect_snapshot_error(birth_history(women, two_births[0, ]),
                        "fecundr_error_women")
  expect_error(birth_history(cbind(two_women, weight = 0), two_births),
               "weight of zero")
})

test_that("wrong columns are named", {
  expect_error(birth_history(two_women, two_births, born = "nac"),
               class = "fecundr_error_missing_column")
  expect_error(birth_history(two_women, two_births, weight = 1),
               class = "fecundr_error_argument")
  expect_error(birth_history(two_women, data.frame(id = "b", date = "2011")),
               "not text")
  two_women$id <- list(1, 2)
  expect_error(birth_history(two_women, two_births),
               class = "fecundr_error_column_type")
})

test_that("an edited history is checked again", {
  history <- birth_history(two_women, two_births)
  history$women <- history$women[1, ]
  expect_error(period_rates(history), "Unknown mother")
  expect_error(period_rates(two_women), class = "fecundr_error_argument")
  expect_error(period_rates(structure(1, class = "fecundr_history")),
               class = "fecundr_error_argument")
})

test_that("a history prints its size and design", {
  expect_snapshot(birth_history(two_women, two_births))
  women <- cbind(two_women, weight = 2, cluster = 1, stratum = 1:2, f = 120)
  expect_snapshot(birth_history(women, two_births, all_women_factor = "f"))
})
