# Checks of tables that count women, and standards that step with age.

check_count <- function(batch, name) {
  check_column(batch, name, max = 1e15, missing = FALSE,
               expected = "a count, known and not negative",
               hint = "Correct it; use 0 if there are none.")
}

check_whole_column <- function(batch, name, max, missing = TRUE) {
  expected <- paste("a whole number from 0 to",
                    format(max, big.mark = ",", scientific = FALSE))
  x <- check_column(batch, name, 0, max, missing, expected, "Correct it.")
  check_rows(batch, x != trunc(x),
             paste0("`", name, "` must be ", expected, "."),
             "Each row counts the women with one exact value, not a mean.")
  x
}

# Refuses the first of a batch's rows that is `wrong`.
check_rows <- function(batch, wrong, rule, hint, kind = "value") {
  row <- which(wrong)[1L]
  if (!is.na(row)) {
    abort_fecundr(kind, c(
      "{rule}", x = "This fails {locate_row(batch, row)}.", i = "{hint}"
    ))
  }
}

check_distinct_rows <- function(batch, columns, what) {
  cells <- vctrs::vec_group_id(batch$data[columns])
  check_rows(
    batch, duplicated(as.vector(cells)),
    paste0("Each ", what, " must have one row."),
    "Name the columns that tell them apart in `by`, or combine the rows.",
    "repeated_rows"
  )
}

# The mean of a bundled standard's column over each interval; zero beyond it.
standard_means <- function(name, column, age, width) {
  table <- read_bundled(name)
  cpp_step_means(table$age[1L], diff(table$age)[1L], table[[column]], age,
                 width)
}

covers_fertile_ages <- function(batch) {
  data <- batch$data
  data$age[first_rows(batch)] <= 15 &
    (data$age + data$width)[last_rows(batch)] >= 50
}
