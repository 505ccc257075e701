# Facts about whole schedules. They ride on a batch's keys, and are looked up by
# key, so that they reach a result however its rows were chosen.

# Logical columns that are constant within a schedule.
meaning_columns <- c("daughters_only", "sons_only")

# `values` has one element for each row of `keys`.
record_fact <- function(keys, name, values) {
  facts <- attr(keys, "facts", exact = TRUE)
  facts[[name]] <- list(keys = c(keys), values = values)
  attr(keys, "facts") <- facts
  keys
}

# The fact for each row of `table`, or NULL if none was recorded. A row that
# stands for several schedules has it if any of them has.
recorded_fact <- function(keys, name, table = keys) {
  fact <- attr(keys, "facts", exact = TRUE)[[name]]
  if (is.null(fact)) {
    return(NULL)
  }
  if (all(fact$values) || !any(fact$values)) {
    return(rep.int(fact$values[1L], nrow(table)))
  }
  shared <- intersect(names(fact$keys), names(keys))
  ours <- vctrs::new_data_frame(unclass(table)[shared], n = nrow(table))
  theirs <- vctrs::new_data_frame(fact$keys[shared], n = length(fact$values))
  vctrs::vec_in(ours, vctrs::vec_slice(theirs, fact$values))
}

# Appends the meaning columns of a batch's `keys` to a result that has the keys.
hand_on_meaning <- function(table, keys) {
  for (name in setdiff(meaning_columns, names(table))) {
    table[[name]] <- recorded_fact(keys, name, table)
  }
  table
}
