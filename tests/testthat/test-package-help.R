# The help pages as a reader gets them: whole, and found by the usual words.

help_pages <- function() {
  sources <- testthat::test_path("..", "..")
  pages <- if (dir.exists(file.path(sources, "man"))) {
    tools::Rd_db(dir = sources)
  } else {
    tools::Rd_db("fecundr")
  }
  rlang::set_names(pages, sub("[.]Rd$", "", basename(names(pages))))
}

rd_tag <- function(part) {
  c(attr(part, "Rd_tag"), "")[1L]
}

rd_fields <- function(page, tag) {
  fields <- Filter(function(part) rd_tag(part) == tag, page)
  vapply(fields, function(field) paste(unlist(field), collapse = ""), "")
}

# A page's prose, with a word in place of each piece of code or formula.
rd_prose <- function(part) {
  if (rd_tag(part) %in% c("\\code", "\\verb", "\\eqn", "\\deqn", "\\usage",
                          "\\examples", "\\preformatted", "\\alias", "\\out",
                          "\\url", "\\figure", "COMMENT")) {
    return("code")
  }
  if (is.list(part)) paste(vapply(part, rd_prose, ""), collapse = "") else part
}

# What is left where Markdown or Rd was misread.
garbled <- function(page) {
  prose <- rd_prose(page)
  marks <- c(
    backtick = "`", bold = "[*][*]", link = "\\]\\[|\\]\\(|\\(\\)\\]",
    table = "[|] *:?---", heading = "(^|\n) *#+ ",
    tag = "(^|\\s)@[a-z]+[A-Za-z]*\\s", macro = "\\\\[a-z]+[{]",
    definition = "\\]: R:"
  )
  found <- names(marks)[vapply(marks, grepl, NA, prose)]
  count <- function(mark) nchar(gsub(paste0("[^", mark, "]"), "", prose))
  c(found, if (count("(") != count(")")) "brackets")
}

rd_links <- function(part) {
  if (rd_tag(part) == "\\link") {
    target <- c(unlist(attr(part, "Rd_option")), "=")[1L]
    # Any other option names another package.
    if (target == "=") {
      return(paste(unlist(part), collapse = ""))
    }
    return(if (startsWith(target, "=")) substring(target, 2L))
  }
  if (is.list(part)) unlist(lapply(part, rd_links))
}

pages <- help_pages()

test_that("no help page is garbled", {
  expect_gt(length(pages), 100L)
  faults <- Filter(length, lapply(pages, garbled))
  expect_equal(paste(names(faults), faults), character())
})

test_that("a garbled page would be noticed", {
  page <- function(text) {
    tools::parse_Rd(textConnection(c("\\name{a}\\title{A}\\description{", text,
                                     "}")))
  }
  expect_equal(garbled(page("Ages such as \\code{[15,20)} are read.")),
               character())
  expect_fault <- function(text, fault) {
    expect_true(fault %in% garbled(page(text)))
  }
  expect_fault("| Group | `15-19` |\n|---|---|", "backtick")
  expect_fault("| Group | 15-19 |\n|---|---|", "table")
  expect_fault("See [read_schedule()].", "link")
  expect_fault("As in 15,20) and so on.", "brackets")
})

test_that("every link in the help leads to a page", {
  aliases <- unlist(lapply(pages, rd_fields, "\\alias"))
  links <- setdiff(unlist(lapply(pages, rd_links)), aliases)
  of_r <- unlist(lapply(c("base", "stats", "utils", "graphics", "grDevices"),
                        function(package) {
    names(readRDS(system.file("help", "aliases.rds", package = package)))
  }))
  expect_equal(setdiff(links, of_r), character())
})

usual_terms <- c(
  "NRR", "reproduction_rates", "GRR", "reproduction_rates",
  "TNR", "reproduction_rates", "TBR", "reproduction_rates",
  "Lotka", "reproduction_rates", "Lotka", "stable_population",
  "ASFR", "as_schedule", "TEF", "as_schedule", "TFR", "fertility_summary",
  "TGF", "fertility_summary", "tasa global", "fertility_summary",
  "Sprague", "split_ages", "edades simples", "split_ages",
  "GFR", "vital_rates", "natalidad", "vital_rates",
  "SMAM", "singulate_mean_age", "PPR", "parity_progression",
  "Bongaarts-Feeney", "adjust_tempo", "hijos propios", "own_children",
  "tabla de vida", "as_life_table", "Kitagawa", "decompose_change",
  "Excel", "read_schedule", "informe", "fertility_report"
)
usual_terms <- matrix(usual_terms, 2L, dimnames = list(c("term", "page")))

test_that("the usual terms of both languages are on their pages", {
  has_term <- function(term, page) {
    any(grepl(term, rd_fields(pages[[page]], "\\concept"), fixed = TRUE))
  }
  found <- mapply(has_term, usual_terms["term", ], usual_terms["page", ])
  expect_equal(names(which(!found)), character())
})

test_that("`??` finds them", {
  skip_on_cran()
  home <- find.package("fecundr")
  skip_if_not(file.exists(file.path(home, "help", "fecundr.rdb")),
              "the help is not installed")
  finds <- function(term, page) {
    hits <- utils::help.search(term, package = "fecundr",
                               lib.loc = dirname(home))
    page %in% hits$matches$Name
  }
  found <- mapply(finds, usual_terms["term", ], usual_terms["page", ])
  expect_equal(names(which(!found)), character())
})
