# Groups a table by its keys and settles `age` and `width`: numeric, sorted, and
# joined without gaps or overlaps. See group_rows() for the result.
age_batch <- function(data, by = NULL, arg = "data") {
  check_table(data, "age", arg)
  by <- resolve_keys(data, by)
  ages <- read_ages(data)
  position <- ages$age
  if (!is.null(ages$open)) {
    position <- position - 0.5 * (ages$open == "below")
  }
  batch <- group_rows(data, by, position)
  if (is.unsorted(batch$rows)) {
    ages <- lapply(ages, `[`, batch$rows)
  }
  if (!is.null(ages$open)) {
    ages <- close_lower_groups(ages, batch)
  }
  batch$data[["age"]] <- ages$age
  batch$data[["width"]] <- settle_widths(batch, ages$width)
  record_meaning(batch)
}

read_ages <- function(data) {
  given <- data[["age"]]
  ages <- if (is_plain_column(given) && (is.character(given) ||
                                           is.factor(given))) {
    given <- as.character(given)
    labels <- unique(given)
    lapply(parse_age_labels(labels), `[`, match(given, labels))
  } else {
    list(age = numeric_column(data, "age"))
  }
  row <- cpp_first_outside(ages$age, 0, oldest_age, FALSE)
  if (row > 0L) {
    abort_fecundr("age", c(
      "{.var age} must hold ages from 0 to {oldest_age}, or labels such as
       {.val 15-19}.",
      x = "It is {.val {given[row]}} in row {row}.",
      i = "Correct it, or remove rows of totals and of unknown age."
    ))
  }
  if ("width" %in% names(data)) {
    ages$width <- stated_widths(numeric_column(data, "width"), ages$width)
  } else if (!is.integer(given) && !rlang::is_integerish(ages$age)) {
    abort_fecundr("age", c(
      "{.var age} must be the start of each interval, in whole years.",
      x = "It is {ages$age[ages$age != trunc(ages$age)][1]} in row
           {which(ages$age != trunc(ages$age))[1]}.",
      i = "If these are midpoints, subtract half the width. If they are
           starts, add a {.var width} column."
    ))
  }
  ages
}

stated_widths <- function(width, labelled) {
  row <- cpp_first_outside(width, 1e-6, oldest_age, TRUE)
  if (row == 0L && !is.null(labelled)) {
    row <- c(which(width != labelled), 0L)[1L]
    width[is.na(width)] <- labelled[is.na(width)]
  }
  if (row > 0L) {
    abort_fecundr("width", c(
      "{.var width} must be the interval's length in years.",
      x = "It is {width[row]} in row {row}.",
      i = "Correct it, or leave the column out to have it inferred."
    ))
  }
  width
}

# "Under 15" is as wide as the interval after it.
close_lower_groups <- function(ages, batch) {
  rows <- which(ages$open == "below")
  last <- last_rows(batch)[findInterval(rows - 1L, batch$offsets)]
  after <- pmin(rows + 1L, last)
  spacing <- ages$age[pmin(rows + 2L, last)] - ages$age[after]
  width <- ages$width[rows]
  width[is.na(width)] <- ages$width[after][is.na(width)]
  width[is.na(width)] <- spacing[is.na(width)]
  width[width <= 0] <- 1
  ages$width[rows] <- pmin(width, ages$age[rows])
  ages$age[rows] <- ages$age[rows] - ages$width[rows]
  inner <- setdiff(which(ages$open == "above"), last_rows(batch))
  # An open group below an older one overlaps it, unless it is just repeated.
  ages$width[inner] <- oldest_age
  ages
}

settle_widths <- function(batch, width) {
  settled <- cpp_settle_widths(batch, batch$data[["age"]], width %||% double())
  if (settled$status == "repeated") {
    abort_repeated_ages(batch, settled$row)
  }
  if (settled$status != "ok") {
    abort_unjoined_ages(batch, settled)
  }
  width <- settled$width
  if (anyNA(width)) {
    # Only a schedule of one row is left; it follows the rest of the table.
    usual <- unique(width[!is.na(width)])
    if (length(usual) != 1L) {
      abort_fecundr("width", c(
        "The width of a lone interval cannot be inferred.",
        x = "There is one {locate_row(batch, which(is.na(width))[1])}.",
        i = "Add a {.var width} column, or check {.arg by}."
      ))
    }
    width[is.na(width)] <- usual
  }
  width
}

abort_unjoined_ages <- function(batch, settled) {
  overlap <- settled$status == "overlap"
  abort_fecundr(if (overlap) "overlap" else "gap", c(
    if (overlap) "Age intervals overlap." else "There is a gap in the ages.",
    x = "The interval {locate_row(batch, settled$row)} is followed by one at
         age {batch$data[['age']][settled$row + 1L]}.",
    i = switch(settled$status,
      overlap = "Keep either the groups or the single ages, not both.",
      gap = "Add the missing ages, with {.code NA} if their values are
             unknown.",
      suspected_gap = "Add the missing ages. If the interval really is that
                       wide, say so in a {.var width} column."
    )
  ))
}

abort_repeated_ages <- function(batch, row) {
  keys <- c(batch$by, distinguishing_columns(batch))
  abort_fecundr(
    "repeated_ages",
    c(
      "Each age must appear once in a schedule.",
      x = "There is a repeat {locate_row(batch, row + 1L)}.",
      i = if (length(keys) > length(batch$by)) {
        "To tell the schedules apart, use {.code by = {deparse1(keys)}}."
      } else {
        "No column tells the rows apart: remove the repeats."
      }
    )
  )
}

# A smallest set of other columns that makes the ages unique, if there is one.
distinguishing_columns <- function(batch) {
  data <- batch$data
  could_be_key <- function(x) {
    is_plain_column(x) &&
      (!is.numeric(x) || all(unclass(x) == trunc(unclass(x)), na.rm = TRUE))
  }
  columns <- setdiff(names(data), c(batch$by, schedule_columns, "", NA))
  columns <- columns[vapply(data[columns], could_be_key, NA)]
  separate <- function(columns) {
    !vctrs::vec_duplicate_any(data[c(batch$by, "age", columns)])
  }
  if (!separate(columns)) {
    return(character())
  }
  variety <- vapply(data[columns], vctrs::vec_unique_count, 0L)
  for (column in rev(columns[order(variety)])) {
    if (separate(setdiff(columns, column))) {
      columns <- setdiff(columns, column)
    }
  }
  columns
}

# "15-19" for a group and "15" for a single age.
age_labels <- function(age, width) {
  ifelse(width > 1, paste0(age, "-", age + width - 1), as.character(age))
}

# Age 49 reached in the year ends at 49.5.
covers_fertile_ages <- function(batch) {
  data <- batch$data
  data$age[first_rows(batch)] <= 15 &
    (data$age + data$width)[last_rows(batch)] >= 49.5
}

# Marks the rows at `ages` for C++; no marks at all stand for every row.
chosen_rows <- function(row_ages, ages) {
  if (is.null(ages)) {
    return(integer())
  }
  as.integer(row_ages %in% check_numbers(ages, min = 0, max = oldest_age))
}

# The start of the group of each exact age. One group starts at 15.
age_group_start <- function(age, width) {
  15 + width * floor((age - 15) / width + 1e-9)
}
