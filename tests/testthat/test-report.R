report_text <- function(...) {
  testthat::skip_if_not_installed("rmarkdown")
  testthat::skip_if_not(rmarkdown::pandoc_available(), "pandoc is absent")
  output <- withr::local_tempfile(fileext = ".html")
  fertility_report(..., output = output)
  paste(readLines(output, encoding = "UTF-8"), collapse = " ")
}

test_that("a report from files is whole and self-contained", {
  life_table <- withr::local_tempfile(fileext = ".csv")
  write.csv(data.frame(age = seq(0, 60, 5), lx = c(1, rep(0.8, 12))),
            life_table, row.names = FALSE)
  page <- suppressMessages(report_text(
    fecundr_example("mexico_1973_1975.csv"), life_table = life_table
  ))
  # Total 6.447, over 2.05 for daughters, times 0.8 for survivors.
  expect_match(page, "6\\.45.*Single ages.*3\\.145.*2\\.516")
  expect_match(page, "src=\"data:image/png")
  expect_no_match(page, "(src|href)=\"(http|[a-z_]+_files)")
  expect_no_match(page, "class=\"note\"")
})

test_that("a Spanish report adjusts by parities and keeps names as text", {
  names <- c("<b>", "*x*", "{x}", "`r 1`", "a\n```\n<script>", "$y$ & z")
  data <- merge(example_data("bangladesh_1974"),
                data.frame("<i>" = names, check.names = FALSE))
  page <- report_text(data, by = "<i>", language = "es")
  expect_match(page, "Informe de fecundidad.*TGF ajustada.*7,24")
  expect_no_match(page, "<b>|<i>|<em>x|<script>[^/]*</td>|<code>")
  decoded <- gsub("&#60;", "&lt;", gsub("&#62;", "&gt;", page))
  decoded <- gsub("&#96;", "`", decoded)
  for (name in c("&lt;b&gt;", "*x*", "{x}", "`r 1`", "$y$")) {
    expect_match(decoded, name, fixed = TRUE)
  }
})

test_that("a table of daughters is not halved again", {
  # The rates add up to 1.678 daughters; the published net rate is 1.527.
  expect_match(report_text(example_data("egypt_1997")),
               "births of one sex.*3\\.44.*Reproduction.*1\\.678.*1\\.527")
})

test_that("a method that does not suit the table leaves a note", {
  page <- report_text(example_data("costa_rica_1963"))
  expect_match(page, "Warning: 1 schedule.*9\\.00.*Left out: Could not fit")
})

test_that("a report replaces no file unless told to", {
  output <- withr::local_tempfile(fileext = ".html", lines = "mine")
  expect_error(fertility_report(tiny_schedule(), output),
               class = "fecundr_error_file_exists")
  expect_error(fertility_report(data.frame(), output, overwrite = TRUE),
               class = "fecundr_error_no_rows")
  expect_equal(readLines(output), "mine")
  expect_error(fertility_report(tiny_schedule(), file.path(output, "a.html")),
               class = "fecundr_error_file")
  expect_error(fertility_report(tiny_schedule(), "rates.csv"), "ends in .html")
  skip_if_not_installed("rmarkdown")
  skip_if_not(rmarkdown::pandoc_available(), "pandoc is absent")
  before <- list(options(), getwd(), search())
  fertility_report(tiny_schedule(), output, overwrite = TRUE)
  expect_match(readLines(output, 1), "DOCTYPE")
  expect_equal(list(options()[names(before[[1]])], getwd(), search()), before)
})

test_that("accents survive a locale that has none", {
  withr::local_locale(LC_CTYPE = "C")
  data <- cbind(country = "Per\u00fa", example_data("malawi_2008"))
  page <- report_text(data, by = "country", language = "es")
  expect_match(page, "Per(&#250;|\u00fa)")
  expect_no_match(page, "U+00", fixed = TRUE)
})
