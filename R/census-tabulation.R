#' Tabulate a roster's children by their age and their mother's
#'
#' Links the children of a household roster to their mothers, and counts them
#' and all women, ready for [own_children()].
#'
#' @section A census too large for memory:
#' Tabulations add up. Tabulate each province by itself, in parallel if you
#' like, stack the results, and give them to [own_children()], which adds the
#' rows that share an age. See the example.
#'
#' @section Subgroups:
#' A linked child is counted in the mother's subgroup. An unlinked child has no
#' mother to ask. Where a key is the same for every child as for its mother, as
#' a region is, the child's own value is used. Over any other key, such as
#' schooling, unlinked children are shared out in proportion to the linked ones
#' of their age, with a message. That understates differences if one subgroup's
#' children more often live apart from their mothers.
#'
#' @param roster A data frame of people, as [link_mothers()] describes. Women
#'   and children each count for their own `weight`.
#' @param by Columns that define subgroups of women.
#' @return A data frame with the keys, and a row for each `age` of woman from 15
#'   to 64: the number of `women`, and their children of each age, `child_0` to
#'   `child_14`. A last row, whose `age` is `NA`, has the unlinked children,
#'   including those whose links were rejected.
#' @inherit own_children references
#' @family indirect estimation
#' @export
#' @examples
#' roster <- link_mothers(example_data("michoacan_2020_roster"), "relation")
#' provinces <- split(roster, roster$stratum %% 3)
#' # parallel::parLapply() can stand in for lapply(), and read a file each time.
#' parts <- lapply(provinces, tabulate_children)
#' deaths <- subset(example_data("wpp2024_mortality"), area == "Mexico")
#' rates <- own_children(do.call(rbind, parts), 2020.7, deaths, span = 5)
#' fertility_summary(rates)[c("year", "tfr")]
tabulate_children <- function(roster, by = NULL) {
  counts <- roster_counts(roster, by, "roster")
  cells <- counts$tables
  linked <- linked_children(cells)
  area_linked <- cells[linked_row, -1L, ]
  peers <- rep(tabulate(counts$area)[counts$area], each = past_years)
  cells[unlinked_row, -1L, ] <- cells[unlinked_row, -1L, ] *
    ifelse(area_linked > 0, linked / area_linked, 1 / peers)
  columns <- lapply(seq_len(past_years + 1L), function(column) {
    as.vector(cells[-linked_row, column, ])
  })
  keyed_table(counts$keys, c(
    list(age = rep(c(mother_ages, NA), nrow(counts$keys))),
    rlang::set_names(columns, c("women", child_columns))
  ))
}

# The layout of the core's ChildTable.
mother_ages <- as.double(15:64)
unlinked_row <- 51L
linked_row <- 52L
child_columns <- paste0("child_", 0:14)

child_tables <- function(cells) {
  array(cells, c(linked_row, past_years + 1L,
                 length(cells) / linked_row / (past_years + 1L)))
}

# A row for each age of child, and a column for each table.
linked_children <- function(tables) {
  colSums(tables[seq_along(mother_ages), -1L, , drop = FALSE])
}

# The `keys` and `tables` of the subgroups, and the `area` of each: subgroups
# share their area's unlinked children. `groups` numbers every person, and those
# `kept` have tables.
roster_counts <- function(roster, by, arg) {
  check_table(roster, arg = arg)
  by <- resolve_keys(roster, by)
  linked <- linked_roster(roster, by, NULL, arg)
  warn_unused_weight(names(linked$data))
  groups <- roster_groups(plain_table(roster), by)
  check_result_size(as.double(groups$n) * linked_row * (past_years + 1L))
  counted <- cpp_tabulate_children(linked$columns, linked$mothers, groups$id,
                                   groups$n, oldest_age)
  check_roster_counts(counted, linked)
  tables <- child_tables(counted$tables)
  own <- linked_children(tables)
  unlinked <- matrix(tables[unlinked_row, -1L, ], past_years)
  if (sum(linked$children) >= 30L) {
    check_single_ages(rowSums(own + unlinked))
  }
  peopled <- colSums(tables[, 1L, , drop = FALSE])[1L, ] + colSums(own) > 0
  strays <- !peopled & colSums(unlinked) > 0
  groups$area <- roster_areas(groups, linked$mothers, strays)
  by_area <- function(x) t(rowsum(t(x), groups$area))[, groups$area]
  tables[unlinked_row, -1L, ] <- by_area(unlinked)
  tables[linked_row, -1L, ] <- by_area(own)
  kept <- which(peopled | (strays & !groups$area %in% groups$area[peopled]))
  if (length(kept) == 0L) {
    abort_fecundr("no_women",
                  "{.arg {arg}} has no women aged 15 to 64 and no children.")
  }
  list(keys = vctrs::vec_slice(groups$keys, kept), area = groups$area[kept],
       tables = tables[, , kept, drop = FALSE], groups = groups, kept = kept,
       linked = linked, status = rep("ok", length(kept)))
}

warn_unused_weight <- function(columns) {
  likely <- columns[text_has(text_words(columns), paste0(
    "\\b(fac|fact?or|fex\\w*|pond\\w*|peso|weight|expansion|expr|wgt|",
    "(per|hh)wt)\\b"
  ))]
  if (!"weight" %in% columns && length(likely) > 0L) {
    warn_fecundr("unused_weight", c(
      "Everyone counts as one, though {.var {likely[1]}} may be a weight.",
      i = "Name it {.var weight} to use it, or remove it."
    ))
  }
}

# Only the distinct keys are sorted, since people are many.
roster_groups <- function(roster, by) {
  if (length(by) == 0L) {
    return(list(keys = vctrs::new_data_frame(n = 1L), n = 1L, id = NULL))
  }
  id <- vctrs::vec_group_id(roster[by])
  example <- integer(attr(id, "n"))
  example[id] <- seq_along(id)
  groups <- row_groups(vctrs::vec_slice(roster[by], example), by)
  groups$id <- groups$id[id]
  groups
}

# `strays` are the groups with nobody but unlinked children.
roster_areas <- function(groups, mothers, strays) {
  of_household <- vapply(groups$keys, function(key) {
    !anyNA(key[strays]) &&
      cpp_shared_with_mothers(mothers, groups$id, vctrs::vec_group_id(key))
  }, NA)
  if (!all(of_household)) {
    inform_fecundr("shared_unlinked", "Unlinked children are shared out over
      {.var {names(groups$keys)[!of_household]}} as the linked ones are.")
  }
  as.vector(vctrs::vec_group_id(groups$keys[of_household]))
}

check_roster_counts <- function(counted, linked) {
  if (counted$bad > 0L) {
    columns <- Filter(Negate(is.null), linked$columns[c("age", "weight")])
    cells <- lapply(columns, function(x) as.double(unclass(x)))
    rows <- group_rows(vctrs::new_data_frame(cells), character())
    check_column(rows, "age")
    check_count(rows, "weight")
  }
  if (counted$unknown > 0L) {
    warn_fecundr("unknown_people", c(
      "{format_count(counted$unknown)} {cli::qty(counted$unknown)}{?person is/
       people are} left out, for want of an age or, among adults, a sex.",
      i = "Fill these in, or remove the rows."
    ))
  }
}

# Children at just one age in every five are five-year groups.
check_single_ages <- function(children) {
  ages <- which(children > 0) - 1
  ages <- setdiff(ages, if (all(c(0, 5) %in% ages)) 1)
  if (length(ages) == 3L && all(diff(ages) == 5)) {
    abort_grouped_children()
  }
}

is_tabulation <- function(data) {
  any(text_has(names(data), "^child_[0-9]"))
}

# As roster_counts(), from a tabulation.
tabulation_counts <- function(data, by) {
  data <- census_table(data, c("age", "women"))
  if (!all(child_columns %in% names(data))) {
    abort_fecundr("grouped_children", c(
      "A tabulation needs children at each single age, in the columns
       {.var child_0} to {.var child_14}.",
      x = "It has no {.var {setdiff(child_columns, names(data))}}.",
      i = "With children in five-year groups, use {.fn implied_tfr}."
    ))
  }
  check_table(data, c("age", "women"))
  by <- resolve_keys(data, by, c(schedule_columns, "women", child_columns))
  groups <- row_groups(data, by)
  check_result_size(as.double(groups$n) * linked_row * (past_years + 1L))
  age <- tabulation_ages(data$age)
  # Children of mothers outside 15 to 64 are linked, but give no births.
  row <- ifelse(is.na(age), unlinked_row,
                match(age, mother_ages, nomatch = linked_row))
  rows <- group_rows(plain_table(data)[c("women", child_columns)], character())
  rows$data$women <- replace(numeric_column(data, "women"), is.na(age), 0)
  counts <- lapply(c("women", child_columns), check_count, batch = rows)
  check_tabulated_links(counts[-1L], age)
  cell <- (groups$id - 1L) * linked_row + row
  size <- groups$n * linked_row
  sums <- vapply(counts, cell_sums, double(size), cell, size)
  tables <- aperm(array(sums, c(linked_row, groups$n, length(counts))),
                  c(1L, 3L, 2L))
  tables[linked_row, -1L, ] <- tables[linked_row, -1L, ] +
    linked_children(tables)
  check_single_ages(vapply(counts[-1L], sum, 0))
  list(keys = groups$keys, tables = tables,
       status = tabulation_status(matrix(tabulate(cell, size), linked_row),
                                  groups$keys))
}

# NA for the row of unlinked children.
tabulation_ages <- function(given) {
  if (!is_plain_column(given)) {
    abort_grouped_children()
  }
  labels <- as.character(if (is.factor(given)) given else unclass(given))
  distinct <- unique(labels)
  ages <- parse_age_labels(distinct)
  unlinked <- is.na(distinct) | text_has(
    text_words(distinct), "^(unlinked|unmatched|non own|no propios|ajenos|$)"
  )
  single <- ages$open == "no" & ages$width %in% c(NA, 1) &
    ages$age == trunc(ages$age)
  outside <- ages$age >= 65 | (ages$open == "below" & ages$age <= 15)
  bad <- which(!unlinked & !(single | outside) %in% TRUE)[1L]
  if (!is.na(bad)) {
    abort_fecundr("age", c(
      "{.var age} must be a woman's age in single years; or {.code NA} or
       {.val unlinked}, for children with no mother in the household.",
      x = "It is {.val {distinct[bad]}} in row {match(distinct[bad], labels)}."
    ))
  }
  (ages$age - (ages$open == "below"))[match(labels, distinct)]
}

check_tabulated_links <- function(children, age) {
  impossible <- sum(unlist(Map(function(count, x) {
    sum(count[which(age - x < 10 | age - x > 55)])
  }, children, seq_along(children) - 1L)))
  if (impossible > 0) {
    warn_fecundr("impossible_links", c(
      "{format_count(round(impossible))} of
       {format_count(round(sum(unlist(children))))} children have a mother under
       10 or over 55 years older.",
      i = "They count as linked, but give no births at ages 15 to 49. To count
           them, move them to the row of unlinked children."
    ), children = impossible)
  }
}

# `rows` counts the rows given at each age of each table.
tabulation_status <- function(rows, keys) {
  if (any(rows[-linked_row, ] > 1L)) {
    inform_fecundr("added_rows", "Rows that share an age are added up.")
  }
  lacking <- which(rows[unlinked_row, ] == 0L)
  if (length(lacking) > 0L) {
    warn_fecundr("no_unlinked", c(
      "The tabulation{for_keys(keys, lacking[1])} has no row of unlinked
       children, so its rates are too low if there were any.",
      i = "Add a row whose {.var age} is {.code NA}, with 0 if there were none."
    ))
  }
  whole <- colSums(rows[seq_along(mother_ages), , drop = FALSE] == 0L) == 0L
  ifelse(whole, "ok", "young_women")
}
