# Holds the code to the table of topics in CONTRIBUTING.md: every file has a
# topic, uses only that topic and lower floors, and is in no circle.

read_floors <- function(page = "CONTRIBUTING.md") {
  lines <- readLines(page, encoding = "UTF-8")
  rows <- regmatches(lines, regexec("^[|] ([0-9]) [|] `([a-z]+)` [|]", lines))
  rows <- do.call(rbind, rows)
  stats::setNames(as.integer(rows[, 2]), rows[, 3])
}

topic_of <- function(paths) {
  stems <- sub("^(R/|src/core/|src/|tests/testthat/(test|helper)-)", "", paths)
  sub("[-_./].*", "", stems)
}

definitions <- function(path) {
  is_definition <- function(code) is.call(code) && code[[1]] == "<-"
  found <- Filter(is_definition, parse(path, keep.source = FALSE))
  stats::setNames(lapply(found, `[[`, 3),
                  vapply(found, function(code) as.character(code[[2]]), ""))
}

globals <- function(code) {
  codetools::findGlobals(eval(call("function", NULL, code)))
}

glue_exports <- function(path) {
  lines <- readLines(path)
  regmatches(lines, regexpr("\\bcpp_[a-z0-9_]+(?=[(])", lines, perl = TRUE))
}

# One row for each name that an R file takes from another file, or from C++.
r_uses <- function(r_files, glue_files) {
  code <- lapply(r_files, definitions)
  defined <- c(lapply(code, names), lapply(glue_files, glue_exports))
  home <- stats::setNames(rep(c(r_files, glue_files), lengths(defined)),
                          unlist(defined))
  do.call(rbind, Map(function(path, code) {
    used <- intersect(unlist(lapply(code, globals)), names(home))
    data.frame(from = rep(path, length(used)), to = unname(home[used]),
               what = as.character(used))
  }, r_files, code))
}

cpp_uses <- function(files) {
  do.call(rbind, lapply(files, function(path) {
    lines <- grep("^#include \"", readLines(path), value = TRUE)
    included <- gsub("^#include \"|\".*", "", lines)
    to <- sub("[a-z]+/[.][.]/", "", file.path(dirname(path), included))
    data.frame(from = rep(path, length(to)), to = to, what = included)
  }))
}

# Files that need nothing, or that nothing needs, are in no circle.
circling <- function(uses) {
  repeat {
    inner <- uses$to %in% uses$from & uses$from %in% uses$to
    if (all(inner)) {
      return(uses)
    }
    uses <- uses[inner, ]
  }
}

floors <- read_floors()
listed <- function(folder, pattern) {
  found <- list.files(folder, pattern, full.names = TRUE, recursive = TRUE)
  grep("RcppExports|fecundr_types", found, value = TRUE, invert = TRUE)
}
r_files <- listed("R", "[.]R$")
cpp_files <- listed("src", "[.](cpp|h)$")
files <- c(r_files, cpp_files, listed("tests/testthat", "^(test|helper)-"))

uses <- rbind(r_uses(r_files, grep("cpp$", cpp_files, value = TRUE)),
              cpp_uses(cpp_files))
uses <- uses[uses$from != uses$to, ]
from <- topic_of(uses$from)
to <- topic_of(uses$to)
upward <- uses[which(from != to & floors[from] <= floors[to]), ]
circles <- circling(uses)

faults <- c(
  sprintf("%s has no topic", files[!topic_of(files) %in% names(floors)]),
  sprintf("%s uses %s of %s, which is not on a lower floor",
          upward$from, upward$what, upward$to),
  sprintf("In a circle: %s uses %s of %s",
          circles$from, circles$what, circles$to)
)
writeLines(faults)
cat(length(faults), "faults in", length(files), "files\n")
quit(status = as.integer(length(faults) > 0))
