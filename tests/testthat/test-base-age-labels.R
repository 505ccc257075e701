expect_labels <- function(labels, age, width = NA_real_, open = "no") {
  for (label in labels) {
    testthat::expect_equal(
      parse_age_labels(label), list(age = age, width = width, open = open),
      label = label
    )
  }
}

test_that("groups are read in four languages", {
  expect_labels(c(
    "15-19", "15\u201319", " 15 - 19 ", "15 a 19", "De 15 a 19 a\u00f1os",
    "DE 15 A 19 A\u00d1OS", "15 a 19 anos de idade", "15 \u00e0 19 ans",
    "15 to 19 years", "Age 15-19", "[15,20)", "[15;20[", "[15,19]", "(14,19]",
    "Y15-19", "X15.19", "15_19", "15-19*", "15-19 a/", "15 a menos de 20",
    "15\u00a0a\u00a019", "15 a 19 an\u0303os", "15 |- 20", "15 a 19 a\xf1os"
  ), 15, 5)
  expect_labels(c("15", "Y15", "15 years", "15 a\u00f1os", "15.0"), 15)
})

test_that("open groups give the limit that they have", {
  expect_labels(c(
    "<15", "Menor de 15", "menores de 15 a\u00f1os", "Under 15", "14-",
    "Moins de 15 ans", "Y_LT15", "\u226414", "14 and under", "At\u00e9 14 anos"
  ), 15, open = "below")
  expect_labels(c(
    "50+", "50 y m\u00e1s", "De 50  y m\u00e1s a\u00f1os", "50 anos ou mais",
    "50 ans et plus", "50 years and over", "Y_GE50", ">=50", ">49", "[50,Inf)",
    "50 y +"
  ), 50, open = "above")
})

test_that("groups that a spreadsheet made into dates are restored", {
  expect_labels(c(
    "Oct-14", "14-oct", "oct.-14", "out/14", "10/14/2024", "14/10/2024",
    "2024-10-14", "2014-10-01", "01/10/2014", "41913", "2014-10-01 00:00:00"
  ), 10, 5)
  expect_labels(c("4-Jan", "01-abr"), 1, 4)
  expect_labels(c("9-May", "5-Sep"), 5, 5)
})

test_that("labels are read beside their neighbours", {
  expect_equal(parse_age_labels(c("15-20", "20-25"))$width, c(5, 5))
  expect_equal(parse_age_labels(c("[40,45)", "[45,50]"))$width, c(5, 5))
  expect_equal(parse_age_labels(c("45-49", "Over 50"))$age, c(45, 50))
  expect_equal(parse_age_labels(c("49", "50", "Over 50"))$age, 49:51)
})

test_that("what is not an age is not guessed", {
  expect_labels(c(
    "", NA, "Total", "19-15", "1973", "1950-1955", "-15", "(15,20]", "15-l9",
    "2024-03-02", "Oct-15", "<0", "15-19-24", strrep("1", 500), "\xff\xfe"
  ), NA_real_)
  expect_equal(
    age_label_kinds(c("TGF", "No especificado", "UNK", " ", "abc", "15")),
    c("total", "unstated", "unstated", "blank", "other", "age")
  )
})

test_that("mangled labels give no age, or one that their digits support", {
  withr::local_seed(7)
  seeds <- c("15-19", "De 20 a 24 a\u00f1os", "[25,30)", "Y_GE50", "<15", "45+")
  noise <- c(strsplit("0159 -+<[(.,\\{%ay", "")[[1]], "\u00f1", "\u2013", "")
  labels <- vapply(1:3000, function(i) {
    letters <- strsplit(sample(seeds, 1), "")[[1]]
    letters[sample(length(letters), 2)] <- sample(noise, 2)
    paste(letters, collapse = "")
  }, "")
  expect_no_warning(ages <- parse_age_labels(labels))
  read <- which(!is.na(ages$age))
  expect_gt(length(read), 100)
  first <- as.numeric(sub("^\\D*(\\d+).*", "\\1", labels[read]))
  expect_true(all((floor(ages$age[read]) - first) %in% 0:1))
  expect_true(all(ages$age[read] <= 130))
  expect_true(all(ages$width > 0, na.rm = TRUE))
})

test_that("as_schedule() knows the same labels", {
  schedule <- as_schedule(data.frame(
    age = c("Menor de 15", "De 15 a 19 a\u00f1os", "20 y m\u00e1s"), rate = 0.1
  ))
  expect_equal(schedule$age, c(10, 15, 20))
  expect_equal(schedule$width, c(5, 5, 5))
})
