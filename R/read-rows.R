# Which rows count: totals and repeated groups are set aside, and counts of
# unstated age are shared out. Ends with `data` sorted, with numeric ages.

settle_rows <- function(table) {
  table$id <- text_group_ids(table$data[table$by], length(table$row))
  table$kind <- label_values(table, row_kinds)
  table <- add_up_rows(zero_empty_births(table))
  if (!table$own) {
    table <- drop_empty_schedules(drop_all_years(table))
  }
  table <- drop_repeated_groups(table)
  check_total_births(table)
  table <- share_unstated(table)
  table$printed <- printed_totals(table)
  table <- set_rows_aside(table, table$kind == "total", "total", table$data$age)
  warn_short_ending(table)
  check_group_starts(table)
  table <- settle_stated_widths(table)
  table$data$age <- numbers_or_labels(table$data$age)
  table$bare_ages <- is.numeric(table$data$age) &&
    is.null(table$data[["width"]])
  table$batch <- in_file_rows(age_batch(table$data, table$by), table$row,
                              age_remedies(table))
  table$row <- table$row[table$batch$rows]
  table$printed <- table$printed[table$batch$rows][first_rows(table$batch)]
  table[c("id", "kind")] <- NULL
  table$data <- table$batch$data
  table
}

age_remedies <- function(table) {
  spare <- utils::head(table$spare, 5L)
  again <- table$row[duplicated(text_group_ids(list(table$id, table$data$age)))]
  ages <- lapply(spare[is_age_header(spare)], function(name) {
    remedy("To use the other column of ages", age = name)
  })
  fertile <- if (table$fertility && table$bare_ages) {
    list(remedy("To keep ages 15 to 49 alone", where = list(age = 15:49)))
  }
  list(overlap = ages, gap = c(ages, fertile), repeated_ages = c(
    lapply(spare, function(name) {
      remedy("To keep them apart", by = c(table$by, name))
    }),
    lapply(spare, function(name) remedy("To add them up", sum_over = name)),
    if (length(again) > 0L && !identical(table$across, "years")) {
      list(rows_above(min(again) - table$above))
    }
  ))
}

# Plain ages need no more parsing, which saves time in a long table.
numbers_or_labels <- function(labels) {
  ages <- parse_age_labels(levels(labels))
  plain <- all(is.na(ages$width) & ages$open == "no")
  if (plain) ages$age[labels] else labels
}

set_rows_aside <- function(table, rows, what, labels) {
  if (!any(rows)) {
    return(table)
  }
  table$aside <- c(table$aside, paste0(
    what, " (", text_some(text_squish(as.character(unique(labels[rows])))), ")"
  ))
  keep_rows(table, !rows)
}

# Tables of registered births print a dash, or nothing, where there were none.
# A workbook's error cells arrive empty too.
zero_empty_births <- function(table) {
  kinds <- table$kinds[["births"]]
  none <- kinds %in% cell_kind[c("dash", if (table$wide) "blank")]
  if (any(none) && isTRUE(table$errors)) {
    none <- kinds == cell_kind[["dash"]]
    table$notes <- c(table$notes, "Empty cells may be errors, so are missing.")
  }
  if (any(none)) {
    none <- none & table$id %in% table$id[is_number_kind(kinds)]
    table$data[["births"]][none] <- 0
  }
  if (any(none)) {
    table$notes <- c(table$notes, paste(
      text_count(sum(none), "empty cell or dash", "empty cells or dashes"),
      "taken as no births."
    ))
  }
  table
}

drop_all_years <- function(table) {
  for (key in table$by[table$key_roles == "time"]) {
    years <- table$data[[key]]
    if (!is.character(years)) next
    total <- per_distinct(years, text_words) %in% "total"
    if (any(total) && !all(total)) {
      table <- set_rows_aside(table, total, "the sum of the years", years)
      table$data[[key]] <- convert_column(table$data[[key]], ".", key = TRUE)
    }
  }
  table
}

has_figures <- function(table) {
  measures <- setdiff(names(table$sources), c("width", "se"))
  if (length(measures) > 1L) {
    measures <- setdiff(measures, "exposure")
  }
  Reduce(`|`, lapply(table$data[measures], Negate(is.na)))
}

drop_empty_schedules <- function(table) {
  known <- has_figures(table) & table$kind == "age"
  births <- table$data[["births"]]
  if (!is.null(births) && "unstated" %in% table$kind) {
    # Births that are all of unstated age say nothing of any age.
    ageless <- sum_by_kind(table, "births", "age") == 0 &
      sum_by_kind(table, "births", "unstated") > 0
    known <- known & !ageless[table$id]
  }
  if (!any(known)) {
    abort_no_values()
  }
  if (all(known)) {
    return(table)
  }
  empty <- (tabulate(table$id[known], max(table$id)) == 0L)[table$id]
  if (!any(empty)) {
    return(table)
  }
  first <- which(empty & !duplicated(table$id))
  table$aside <- c(table$aside, paste0(
    text_count(length(first), "schedule"), " with no data by age (",
    text_some(key_labels(table$data[table$by], first, names = FALSE)), ")"
  ))
  keep_rows(table, !empty)
}

# Where single ages and groups cover the same years, the finest complete set
# stays. Each distinct interval is visited once, narrowest first.
drop_repeated_groups <- function(table) {
  spans <- label_spans(table$data)
  size <- spans$to - spans$from
  alive <- rep(TRUE, length(table$row))
  rows <- known <- NULL
  for (span in intersect(order(size), which(size > 1))) {
    inside <- which(size < size[span] & spans$from >= spans$from[span] &
                      spans$to <= spans$to[span])
    if (length(inside) == 0L) next
    rows <- rows %||% split(seq_along(alive), factor(spans$of, seq_along(size)))
    known <- known %||% has_figures(table)
    outer <- rows[[span]]
    inner <- unlist(rows[inside], use.names = FALSE)
    inner <- inner[alive[inner]]
    cover <- function(rows) {
      cell_sums(size[spans$of[rows]], table$id[rows], max(table$id))[
        table$id[outer]
      ]
    }
    listed <- cover(inner)
    # "Under 18" is only a part of "Under 20".
    stays <- listed == 0 | (size[span] > 5 & all(spans$from[inside] == 0)) | (
      size[span] <= 5 & cover(inner[known[inner]]) < size[span] &
        (known[outer] | listed < size[span])
    )
    alive[outer[!stays]] <- FALSE
    alive[inner[table$id[inner] %in% table$id[outer[stays]]]] <- FALSE
  }
  if (!all(alive) && isTRUE(table$uneven)) {
    abort_fecundr("sum_over", c(
      "The rows to be added do not have the same age groups.",
      i = "Keep one set of ages with {.arg where}."
    ))
  }
  set_rows_aside(table, !alive, "ages covered twice", table$data$age)
}

# The exact ages `from` and `to` of each distinct interval, and which one each
# row is `of`.
label_spans <- function(data) {
  of <- text_group_ids(data[intersect(c("age", "width"), names(data))])
  first <- integer(max(of))
  first[of] <- seq_along(of)
  ages <- parse_age_labels(data$age[first])
  width <- ages$width
  stated <- data[["width"]][first]
  if (!is.null(stated)) {
    width <- ifelse(is.na(width) & stated > 0, stated, width)
  }
  to <- ages$age + replace(width, is.na(width), 1)
  below <- ages$open == "below"
  list(
    of = of, from = replace(ages$age, below, 0),
    to = ifelse(below, ages$age, replace(to, ages$open == "above", oldest_age))
  )
}

share_unstated <- function(table) {
  unstated <- table$kind == "unstated"
  if (!any(unstated)) {
    return(table)
  }
  counts <- intersect(c("births", "exposure"), names(table$sources))
  for (name in counts) {
    extra <- sum_by_kind(table, name, "unstated")
    stated <- sum_by_kind(table, name, "age")
    stuck <- which(unstated & (extra < 0 | (extra > 0 & stated == 0))[table$id])
    if (length(stuck) > 0L) {
      abort_fecundr("value", c(
        "The count of unstated age in row {table$row[stuck[1]]} cannot be shared
         out.",
        x = "It is negative, or no stated age has any."
      ))
    }
    if (sum(extra) == 0) next
    growth <- 1 + ifelse(extra > 0, extra / stated, 0)
    table$data[[name]] <- table$data[[name]] * growth[table$id]
    table$notes <- c(table$notes, paste0(
      text_count(round(sum(extra)), if (name == "births") "birth" else "woman",
                 if (name == "births") "births" else "women"),
      " of unstated age shared out in proportion",
      if ("rate" %in% names(table$sources)) "; the rates are as given", "."
    ))
  }
  if (length(counts) > 0L) {
    return(keep_rows(table, !unstated))
  }
  set_rows_aside(table, unstated, "unstated age", table$data$age)
}

# With no final line end, a last schedule shorter than all others was maybe cut.
warn_short_ending <- function(table) {
  if (!table$unended) {
    return(invisible())
  }
  sizes <- tabulate(table$id)
  last <- table$id[which.max(table$row)]
  others <- setdiff(sizes[-last], 0L)
  if (length(others) == 1L && sizes[last] < others) {
    warn_fecundr("cut_off", c(
      "The file may be cut off.",
      x = "It stops within row {max(table$row)}, and its last schedule has fewer
           ages than the others."
    ))
  }
}

check_group_starts <- function(table) {
  ages <- parse_age_labels(levels(table$data$age))
  bare <- ages$age[!is.na(ages$age)]
  part <- c("middles"[all(bare %% 5 == 2)],
            "ends"[all(bare %% 5 == 4) && !"exact" %in% table$age_type])
  if (length(bare) > 2L && length(part) > 0L && all(is.na(ages$width)) &&
        !"width" %in% names(table$sources)) {
    abort_fecundr("age", c(
      "Ages {bare[1:3]} look like the {part} of five-year groups.",
      i = "Write them as in {.val 15-19}. If they are starts, add a
           {.var width} column."
    ))
  }
}

settle_stated_widths <- function(table) {
  data <- table$data
  labels <- levels(data$age)
  ages <- parse_age_labels(labels)
  open <- ages$open != "no"
  if (table$own || !(any(open) || "width" %in% names(data))) {
    return(table)
  }
  # An open group's width is printed as -1, or as the rest of life.
  width <- data[["width"]] %||% rep(NA_real_, nrow(data))
  width[open[data$age] | width %in% -1] <- NA
  stated <- rep(NA_real_, length(labels))
  if (table$fertility) {
    single <- ages$age[!open & !(ages$width > 1) %in% TRUE]
    last <- ages$open == "above" & ages$age %in% intersect(45:48, single + 1)
    stated[last] <- 50 - ages$age[last]
    table$notes <- c(table$notes,
                     sprintf("\"%s\" runs to age 50.", labels[last]))
    # Eurostat's rate at 50 and over is for one year of age, even beside groups.
    stated[text_fold(labels) %in% c("y_ge50", "50 years or over") &
             !any(c("births", "exposure") %in% names(table$sources))] <- 1
  }
  table$data[["width"]] <- ifelse(is.na(width), stated[data$age], width)
  table
}
