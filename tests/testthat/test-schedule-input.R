rates <- five_year_rates()
groups <- paste0(seq(15, 45, 5), "-", seq(19, 49, 5))

test_that("a vector is a schedule", {
  expect_equal(fertility_summary(rates)$tfr, 1.945)
  expect_equal(group_ages(rep(rates, each = 5))$rate, rates)
  expect_equal(as_schedule(1000 * rates, per = 1000), as_schedule(rates))
  expect_equal(as_schedule(rev(setNames(rates, groups))), as_schedule(rates))
  expect_equal(as_schedule(1:7 / 2, parity = rate)$parity, 1:7 / 2)
  eight <- c(0.001, rates)
  expect_error(fertility_summary(eight), class = "fecundr_error_argument")
  expect_equal(fertility_summary(setNames(eight, seq(10, 45, 5)))$tfr, 1.95)
})

test_that("a matrix has ages along one side and keys along the other", {
  both <- cbind("1990" = 2 * rates, "2000" = rates)
  summary <- fertility_summary(both)
  expect_identical(summary$year, c(1990L, 2000L))
  expect_equal(summary$tfr, c(3.89, 1.945))
  expect_equal(fertility_summary(t(both)), summary)
  expect_equal(fertility_summary(unname(both))$schedule, 1:2)
  square <- outer(1:7, rates)
  dimnames(square) <- list(1:7, groups)
  expect_equal(fertility_summary(square)$tfr, 1.945 * 1:7)
  expect_equal(as_schedule(cbind(age = seq(15, 45, 5), rate = rates)),
               as_schedule(rates))
  counts <- cbind(births = 1000 * rates, exposure = 1000)
  expect_equal(as_schedule(counts)$rate, rates)
})

test_that("tables keep the names of their sides", {
  long <- expand.grid(edad = groups, area = c("a", "b"), year = 2001:2002)
  long$value <- rates * rep(1:4, each = 7)
  summary <- fertility_summary(xtabs(value ~ area + edad + year, long))
  expect_equal(summary$area, c("a", "a", "b", "b"))
  expect_equal(summary$tfr, 1.945 * c(1, 3, 2, 4))
  births <- table(rep(groups, 1000 * rates))
  expect_equal(as_schedule(births / table(rep(groups, 1000)))$rate, rates)
  expect_error(as_schedule(births), class = "fecundr_error_missing_column")
})

test_that("objects of the demography and vital packages are schedules", {
  labels <- c("<20", groups[2:6], ">44")
  cells <- matrix(1000 * c(rates, 2 * rates), 7, dimnames = list(labels, NULL))
  demog <- structure(class = "demogdata", list(
    type = "fertility", year = 1921:1922, age = seq(17, 47, 5),
    rate = list(female = cells), pop = list(female = cells * 0 + 500)
  ))
  schedule <- told(as_schedule(demog), "unit")
  expect_equal(schedule$age, rep(seq(15, 45, 5), 2))
  expect_equal(schedule$exposure, rep(500, 14))
  expect_equal(fertility_summary(schedule)$tfr, c(1.945, 3.89))
  rownames(demog$rate$female) <- demog$age
  expect_equal(told(as_schedule(demog), "unit"), schedule)
  demog$type <- "mortality"
  expect_error(as_schedule(demog), class = "fecundr_error_argument")

  vital <- structure(
    data.frame(Year = rep(1921:1922, each = 7), Age = seq(15, 45, 5),
               Fertility = c(rates, 2 * rates), Women = 500),
    class = c("vital", "tbl_ts", "data.frame"), index = "Year",
    key = list(Age = NULL, .rows = NULL),
    vital = c(age = "Age", population = "Women")
  )
  names(schedule)[1] <- "Year"
  expect_equal(as_schedule(vital), schedule)
})

test_that("usual names are recognised, unless the table has its own", {
  tasas <- data.frame("Grupo de edad" = groups, TEF = rates,
                      check.names = FALSE)
  expect_equal(told(fertility_summary(tasas), "columns")$tfr, 1.945)
  counts <- data.frame(edad = groups, nacimientos = 200 * rates, women = 200)
  expect_equal(told(group_ages(counts), "columns")$rate, rates)
  own <- data.frame(age = groups, rate = rates, women = 9, paridez = 1)
  expect_named(expect_silent(as_schedule(own)),
               c("age", "width", "rate", "women", "paridez"))
  two <- data.frame(age = groups, asfr = rates, tef = 0)
  expect_error(as_schedule(two), "as_schedule(rate = \"asfr\")", fixed = TRUE)
  expect_equal(as_schedule(two, rate = "asfr")$rate, rates)
})

test_that("mappings may be unquoted, held in variables or spliced", {
  data <- data.frame(x = groups, y = rates)
  expected <- as_schedule(rates)
  column <- "y"
  expect_equal(as_schedule(data, age = x, rate = column), expected)
  expect_equal(as_schedule(data, !!!list(age = "x", rate = "y")), expected)
  expect_error(as_schedule(data, age = z, rate = y), "no column")
})

test_that("periods serve as years", {
  expect_equal(period_start(c("1950-1955", "1995-00", "1960", "2020-03", "x")),
               c(1950, 1995, 1960, NA, NA))
  expect_equal(period_middle(c("1950-1955", "1950-54", "1950")),
               c(1953, 1952.5, 1950.5))
  data <- data.frame(age = groups, rate = rates,
                     periodo = rep(c("1955-1960", "1950-1955"), each = 7))
  expect_equal(timed_batch(data, "periodo")$keys$year, c(1950, 1955))
  data$periodo[3] <- "soon"
  expect_error(timed_batch(data, NULL), "row 3", class = "fecundr_error_value")
  life <- list(by = "year", keys = data.frame(year = c("1950-1955", "1955-60")))
  expect_equal(match_companion(data.frame(year = c(1955, 1950)), life), 2:1)
})

test_that("a decimal comma causes no warning", {
  withr::local_options(OutDec = ",")
  expect_no_warning({
    capture.output(print(example_data("peru_1966"), n = 2))
    expect_error(group_ages(rates, width = -1), "0.01", fixed = TRUE)
    expect_error(check_result_size(1e9), "1,000,000,000")
    expect_equal(fertility_summary(setNames(rates, groups))$tfr, 1.945)
  })
})
