test_that("the bundled schedules read with only their path", {
  for (name in c("mexico_1973_1975", "costa_rica_1963")) {
    expect_equal(read_quietly(fecundr_example(paste0(name, ".csv"))),
                 example_data(name))
  }
})

test_that("saved schedules read back", {
  mexico <- example_data("mexico_1973_1975")
  odd <- data.frame(
    Year = 2000L, code = rep(c("01", "02"), each = 7), sex = "F",
    iso = rep(c("NA", "PE"), each = 7), place = "Lima, \"centro\"; sur",
    age = read_starts, births = c(3, 1:6, rep(NA, 7)), exposure = 1.125 * 2:8,
    se = 1e-5, parity = 1:7, Lx = 4.5, women = 3L, kept = TRUE
  )
  schedules <- list(
    mexico, mexico[mexico$year > 1973, ], example_data("peru_1966"),
    as_schedule(odd, by = c("Year", "code", "sex", "iso", "place")),
    as_schedule(data.frame(age = read_starts, parity = 1:7 + 0.125)),
    predict(fit_gompertz(mexico), width = 0.5),
    predict(fit_gompertz(mexico), ages = 25)
  )
  file <- tempfile()
  for (schedule in schedules) {
    for (write in list(utils::write.csv, utils::write.csv2)) {
      for (row_names in c(TRUE, FALSE)) {
        write(schedule, file, row.names = row_names)
        back <- read_quietly(file)
        expect_equal(plain_table(back), plain_table(schedule))
        expect_equal(attr(back, "keys"), attr(schedule, "keys"))
      }
    }
  }
  mexico$rate[7] <- -0.001
  utils::write.csv(mexico, file)
  expect_warning(expect_rates(file, mexico$rate), "1 negative rate")
})

test_that("columns and keys can be named", {
  file <- lines_file("A\u00f1o,g,u,v",
                     csv_rows(1973, read_groups, 1, read_rates))
  schedule <- expect_rates(file, age = "g", rate = "v", by = "a\u00f1o")
  expect_named(schedule, c("a\u00f1o", "age", "width", "rate", "u"))
  expect_named(expect_rates(file, by = "year"), c("year", names(schedule)[-1]))
  expect_length(attr(expect_rates(file, by = character()), "keys"), 0)
  expect_refusal(file, "keys", by = "country")
  expect_refusal(file, "missing_column", rate = "w")
  expect_refusal(file, "no_table", age = "w")
  expect_rates(lines_file("year,age,rate", csv_rows(
    rep(c(1973, "Total"), each = 7), read_groups, read_rates
  )))
})

test_that("bad arguments are classed errors", {
  file <- fecundr_example("mexico_1973_1975.csv")
  expect_error(read_schedule(), class = "fecundr_error")
  for (name in c("file", "rate", "by", "per", "sheet", "women", "women_sheet",
                 "tfr", "decimal", "encoding", "")) {
    for (value in list(NA, -1, "{x}", list(1))) {
      arguments <- c(if (name != "file") file,
                     rlang::set_names(list(value), name))
      expect_error(do.call(read_quietly, arguments), class = "fecundr_error")
    }
  }
  expect_refusal(file, "argument", per = 1, tfr = 2)
})

test_that("the message and the main errors read well", {
  spanish <- lines_file(
    "Tasas de fecundidad (por mil)", "Edad;1973;{1974}",
    csv_rows(read_groups, 1000 * read_rates, "...", sep = ";"), "TGF;6.4;",
    "Fuente: {encuesta}"
  )
  whole <- lines_file("age,1973",
                      csv_rows(read_groups, round(1000 * read_rates)))
  shares <- lines_file("age,1973", csv_rows(read_groups, c(1:3, 3:1, 8) * 5))
  marks <- lines_file("age;births;women", "15-19;1.234;12.345", "20-24;9;8.000")
  expect_snapshot(schedule <- read_schedule(spanish))
  expect_snapshot(error = TRUE, {
    read_schedule(whole)
    read_schedule(shares)
    read_schedule(marks)
  })
})

# A random way of writing `rates`, a matrix of ages by years.
random_layout <- function(rates, ages, width, years) {
  pick <- function(...) sample(list(...), 1)[[1]]
  separator <- pick(",", ";", "\t", "   ")
  per <- pick(1, 1000)
  cells <- formatC(rates * per, format = "f", digits = if (per == 1) 4 else 1,
                   decimal.mark = pick(".", ","))
  cells[] <- paste0(cells, sample(c("", "", " p", "*"), length(cells), TRUE))
  labels <- if (width == 1) paste0(ages, pick("", " a\u00f1os")) else sprintf(
    pick("%d-%d", "%d\u2013%d", "De %d a %d a\u00f1os", "%d \u00e0 %d ans",
         "Y%d-%d"), ages, ages + 4L
  )
  words <- pick(c("Year", "Age", "ASFR"), c("A\u00f1o", "Edad", "Tasa"),
                c("Ano", "Idade", "Taxa de fecundidade"),
                c("Ann\u00e9e", "\u00c2ge", "Taux de f\u00e9condit\u00e9"))
  long <- cbind(rep(years, each = length(ages)), labels, c(cells))
  table <- pick(
    rbind(words, long[sample(nrow(long)), ])[, sample(3)],
    rbind(c(words[2], years), pick(NULL, c("Total", rep("6", length(years)))),
          cbind(labels, cells)),
    rbind(c(words[1], labels), cbind(years, t(cells)))
  )
  if (separator == ",") table[] <- paste0("\"", table, "\"")
  lines <- c(
    pick(NULL, c("Cuadro 2. Fecundidad, 1990; total", "")),
    apply(table, 1, paste, collapse = separator),
    pick(NULL, c("", "Fuente: INE, 2020"))
  )
  lines_file(pick(identity, toupper, tolower)(lines), eol = pick("\n", "\r\n"),
             encoding = pick("UTF-8", "CP1252", "UTF-16"))
}

test_that("random schedules in random layouts read back", {
  withr::local_seed(2024)
  for (i in 1:40) {
    width <- sample(c(1L, 5L), 1)
    ages <- seq(15L, 49L, width)
    years <- sort(sample(1950:2020, sample(4, 1)))
    rates <- round(vapply(years, function(year) {
      stats::runif(1, 1.5, 7) *
        stats::dnorm(ages + width / 2, stats::runif(1, 25, 31), 7)
    }, numeric(length(ages))), 4)
    schedule <- read_quietly(random_layout(rates, ages, width, years))
    expect_equal(plain_table(schedule), data.frame(
      year = rep(years, each = length(ages)), age = ages, width = width,
      rate = c(rates)
    ))
  }
})

test_that("damaged files give a schedule or a classed error", {
  withr::local_seed(3)
  for (i in 1:25) {
    file <- random_layout(cbind(read_rates, read_rates), seq(15L, 45L, 5L), 5L,
                          1973:1974)
    bytes <- readBin(file, "raw", 1e4)
    bytes[sample(length(bytes), 4)] <- sample(bytes, 4)
    bytes <- utils::head(bytes, sample(length(bytes) * 2, 1))
    result <- tryCatch(read_quietly(bytes_file(bytes)), condition = identity)
    expect_s3_class(result,
                    c("fecundr_schedule", "fecundr_error", "fecundr_warning"))
  }
})
