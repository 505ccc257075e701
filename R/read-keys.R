# Choosing the columns that tell schedules apart. Adds the keys and the columns
# that are carried along to `data`, and gives their names as `by` and `carried`.

settle_keys <- function(table, request) {
  text <- table$columns[table$others]
  headers <- names(text)
  role <- key_roles(headers)
  sample <- spread_out(seq_along(table$row))
  dated <- headers %in% c("", "section")
  dated[dated] <- vapply(text[dated], function(x) {
    x <- unique(x[sample])
    x <- text_squish(x[!text_words(x) %in% "total"])
    length(x) > 0L && all(is_period(x))
  }, NA)
  if (any(role %in% c("time", "cohort"))) {
    dated <- dated & headers == ""
  }
  role[dated] <- "time"
  names(text) <- key_names(text, role, table, request$by)
  timed <- role %in% c("time", "cohort")
  text[timed] <- lapply(text[timed], per_distinct, function(x) {
    ifelse(is_period(text_squish(x)), split_period(x)$period, x)
  })
  keys <- if (is.null(request$by)) {
    find_keys(text, role, table)
  } else {
    named_keys(request$by, names(text), headers)
  }
  table$by <- names(text)[keys]
  table$key_roles <- rlang::set_names(role[keys], table$by)
  carry_columns(table, text, keys, request)
}

# Years are called `year`, as the methods expect; other keys keep their names.
key_names <- function(text, role, table, by) {
  headers <- names(text)
  names <- headers
  if (!table$own) {
    names <- text_swap(names, "(?i)__ESTANDAR$| ?[*]+$")
    names[text_has(text_words(names), "^region subregion")] <- "Location"
    for (j in which(role %in% c("time", "cohort"))) {
      values <- text_squish(unique(text[[j]][spread_out(seq_along(table$row))]))
      if (role[j] == "cohort" || mean(is_period(values)) >= 0.5) {
        title <- if (headers[j] == "") table$title
        name <- if (role[j] == "time") time_name(values, title) else "cohort"
        if (!name %in% names) names[j] <- name
      }
    }
    asked <- match_headers(by, headers)
    names[asked[!is.na(asked)]] <- text_as_utf8(as.character(by))[!is.na(asked)]
  }
  names[names == ""] <- "group"
  taken <- names %in% c(schedule_columns, names(table$data))
  names[taken] <- paste0(names[taken], "_original")
  repeated <- duplicated(names)
  names[repeated] <- paste0(names[repeated], "_", which(repeated))
  names
}

named_keys <- function(by, names, headers) {
  keys <- match_headers(by, names)
  keys[is.na(keys)] <- match_headers(by, headers)[is.na(keys)]
  if (anyNA(keys)) {
    abort_fecundr("keys", c(
      "{.arg by} must name columns of the table, other than ages and measures.",
      x = "There is no such column {.var {by[is.na(keys)]}}.",
      i = if (length(names) > 0L) "It may name {text_some(names, '`', 20L)}."
    ))
  }
  unique(keys)
}

# The year and the place are keys even when constant. Any other column is one
# if it separates repeated ages, or divides the table into whole schedules.
find_keys <- function(text, role, table) {
  age <- table$columns[[table$age]]
  age_id <- as.integer(table$data$age)
  numeric <- holds_numbers(grid_cells(text, spread_out(seq_along(age))))
  keys <- if (table$own) {
    which(table$others < table$age)
  } else {
    place <- c(which(role == "place" & !numeric), which(role == "code"))
    # Of a year and a cohort, the key is the one that stays put as age rises.
    times <- which(role %in% c("time", "cohort"))
    if (length(times) > 1L) {
      times <- times[which.min(lengths(lapply(text[times], unique)))]
    }
    c(utils::head(place, 1L), times)
  }
  id <- text_group_ids(text[keys], length(age))
  if (is_fragmented(id, age_id)) {
    keys <- integer()
    id <- rep.int(1L, length(age))
  }
  cells <- function(id) vctrs::vec_unique_count(id * (max(age_id) + 1) + age_id)
  candidates <- setdiff(order(numeric, role == ""), keys)
  distinct <- if (length(candidates) > 0L) cells(id)
  for (j in candidates) {
    settled <- distinct == length(age)
    if (!could_be_key(text[[j]], role[j], numeric[j], age, settled, table)) next
    finer <- text_group_ids(list(id, text[[j]]))
    if (max(finer) == max(id) || is_fragmented(finer, age_id)) next
    separated <- cells(finer)
    if (separated > distinct || are_whole_schedules(finer, age)) {
      keys <- c(keys, j)
      id <- finer
      distinct <- separated
    }
  }
  sort(keys)
}

could_be_key <- function(x, role, numeric, age, settled, table) {
  if (role == "aside" || (settled && (table$own || (numeric && role == "")))) {
    return(FALSE)
  }
  !numeric || role != "" || same_at_all_ages(x, age)
}

# Groups of a row or two, in a table of many ages, are not schedules.
is_fragmented <- function(id, age_id) {
  max(age_id) >= 5L && length(id) / max(id) < 2.5
}

are_whole_schedules <- function(id, labels) {
  distinct <- unique(labels)
  age <- parse_age_labels(distinct)$age[match(labels, distinct)]
  length(unique(id[which(age <= 20)])) == max(id) &&
    length(unique(id[which(age >= 35)])) == max(id)
}

# A long table keeps its other columns. In a wide one they would repeat at every
# age, so they are left out.
carry_columns <- function(table, text, keys, request) {
  rest <- setdiff(seq_along(text), keys)
  carried <- if (!table$wide && request$carry) rest
  carried <- carried[names(text)[carried] != "section" | table$own]
  unused <- setdiff(names(text)[setdiff(rest, carried)], "series")
  if (length(unused) > 0L) {
    table$aside <- c(table$aside, paste0(
      text_count(length(unused), "column"), " (", text_some(unused, "`"), ")"
    ))
  }
  table$data <- vctrs::new_data_frame(c(
    lapply(text[keys], convert_column, table$mark, key = TRUE), table$data,
    lapply(text[carried], convert_column, table$mark)
  ))
  table$carried <- names(text)[carried]
  table$age_header <- names(table$columns)[table$age]
  table$columns <- NULL
  table
}
