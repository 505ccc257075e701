stored <- data.frame(edad = read_groups, tef = read_rates)

test_that("R, Stata and SPSS files are read, whatever their names", {
  file <- tempfile()
  for (compress in list(TRUE, FALSE, "xz")) {
    saveRDS(stored, file, compress = compress)
    expect_rates(file)
  }
  saveRDS(matrix(read_rates, dimnames = list(read_groups, "1999")), file)
  expect_equal(expect_rates(file)$year[1], 1999)
  saveRDS(sum, file)
  expect_refusal(file, "file_format")
  skip_if_not_installed("haven")
  stored$edad <- haven::labelled(1:7, rlang::set_names(1:7, read_groups))
  for (version in c(10, 14)) {
    haven::write_dta(stored, file, version = version)
    expect_rates(file)
  }
  haven::write_sav(stored, file)
  expect_rates(file)
  expect_refusal(bytes_file(readBin(file, "raw", 200)), "cut_off")
})

test_that("the files of an archive are chosen as sheets are", {
  file <- test_path("fixtures", "archive.zip")
  expect_rates(file)
  expect_rates(file, read_rates / 2, sheet = "data/half.csv")
  expect_refusal(file, "file_format", sheet = "inner.zip")
  expect_refusal(bytes_file(readBin(file, "raw", 200)), "cut_off")
})

test_that("a chart is passed over, and an error cell is no zero", {
  skip_if_not_installed("readxl")
  women <- data.frame(age = read_groups, women = 1e4)
  for (name in c("chart-and-error.xlsx", "error.xls")) {
    expect_rates(test_path("fixtures", name), replace(read_rates, 3, NA),
                 women = women)
  }
})

test_that("an OpenDocument sheet is read", {
  skip_if_not_installed("readODS")
  file <- tempfile(fileext = ".ods")
  readODS::write_ods(stored, file)
  expect_rates(file)
  expect_rates(file, read_rates[1:3], range = "A1:B4")
})
