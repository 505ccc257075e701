test_that("keys keep their types and come first, whatever the row order", {
  set.seed(1)
  keys <- data.frame(
    area = factor(c("urban", "rural", "urban", NA), c("urban", "rural")),
    day = as.Date("2020-01-01") + c(0, 0, 1, 0), code = c("b", "a", "b", NA),
    size = c(NA, 1.5, NaN, 2)
  )
  data <- merge(tiny_schedule(), keys)
  summary <- fertility_summary(data[sample(nrow(data)), ], by = names(keys))
  expect_equal(as.list(plain_table(summary)[1:4]),
               as.list(keys[c(1, 3, 2, 4), ]))
  expect_equal(summary$tfr, rep(2, 4))
})

test_that("one name in two encodings is one key", {
  data <- tiny_schedule()
  data$country <- "Per\u00fa"
  data$country[1:3] <- iconv(data$country[1:3], "UTF-8", "latin1")
  expect_equal(fertility_summary(data, by = "country")$tfr, 2)
})

test_that("keys survive subsetting, renaming and saving", {
  mexico <- example_data("mexico_1973_1975")
  years <- function(data) nrow(fertility_summary(data))
  expect_equal(years(subset(mexico, year > 1973)), 2)
  expect_equal(years(mexico[c("rate", "age", "year")]), 3)
  expect_equal(years(mexico[1:7, -1]), 1)
  file <- withr::local_tempfile()
  saveRDS(mexico, file)
  expect_identical(readRDS(file), mexico)
  names(mexico)[1] <- "periodo"
  expect_equal(fertility_summary(mexico)$periodo, 1973:1975)
})

test_that("keys survive dplyr, and come from its groups", {
  skip_if_not_installed("dplyr")
  mexico <- example_data("mexico_1973_1975")
  piped <- mexico |>
    dplyr::filter(year < 1975) |>
    dplyr::mutate(rate = rate / 2) |>
    dplyr::arrange(rate) |>
    dplyr::select(period = year, age, rate) |>
    fertility_summary()
  expect_equal(piped$period, 1973:1974)
  expect_equal(piped$tfr, c(6.447, 5.9995) / 2)
  grouped <- dplyr::group_by(plain_table(mexico), year)
  expect_equal(fertility_summary(grouped), fertility_summary(mexico))
})

test_that("a key may not take a result's name", {
  data <- cbind(tiny_schedule(), tfr = 1)
  expect_error(fertility_summary(data, "tfr"), class = "fecundr_error_keys")
})

test_that("printing rounds and shortens", {
  table <- new_table(list(rate = c(1 / 3, 1e-9, 0), tiny = 1e-9 * 1:3))
  expect_snapshot(print(table, n = 2))
})

test_that("rbind() fills the columns that a table merely lacks", {
  mothers <- example_data("australia_1944_mothers")
  plain <- data.frame(mothers[c("age", "width", "rate", "survival")], id = "b")
  mothers$id <- "a"
  both <- expect_silent(rbind(mothers, plain))
  expect_identical(both$daughters_only,
                   c(mothers$daughters_only, logical(nrow(plain))))
  expect_identical(both$rate, rep(mothers$rate, 2))
  expect_s3_class(both, "fecundr_schedule")

  totals <- fertility_summary(example_data("mexico_1973_1975"))
  older <- totals[names(totals) != "iqr"]
  expect_message(both <- rbind(older, totals), "iqr")
  expect_identical(both$iqr, c(NA, NA, NA, totals$iqr))
  expect_error(rbind(totals, totals[-1L]))
  expect_error(rbind(totals, data.frame(older, range = 1)))
  expect_identical(nrow(rbind(NULL, totals, as.list(totals[1, ]))), 4L)
})
