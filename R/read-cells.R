# What every stage of the reader does with cells and rows of text.

# At most 1,000 rows, from all through the table, in runs of 50.
spread_out <- function(rows) {
  if (length(rows) <= 1000L) {
    return(rows)
  }
  rows[outer(0:49, floor(seq(1, length(rows) - 49, length.out = 20L)), `+`)]
}

row_text <- function(cells, joint = " ") {
  text <- do.call(paste, c(unname(split(cells, col(cells))), sep = joint))
  text_swap(text_squish(text), "[, ]+$")
}

slice_table <- function(table, keep) {
  table$columns <- lapply(table$columns, `[`, keep)
  table$row <- table$row[keep]
  table
}

# The same number for rows that agree in all the columns, in order of arrival.
text_group_ids <- function(columns, n = length(columns[[1L]])) {
  if (length(columns) == 0L) {
    return(rep.int(1L, n))
  }
  names(columns) <- seq_along(columns)
  as.vector(vctrs::vec_group_id(vctrs::new_data_frame(columns)))
}

# Ids that agree where the keys of two tables do, in any type, case or accents.
joint_key_ids <- function(x, y) {
  fold <- function(key) {
    per_distinct(key, function(key) {
      text_fold(if (is.numeric(key)) sprintf("%.15g", key + 0) else key)
    })
  }
  if (!all(vapply(y, is_plain_column, NA))) {
    abort_fecundr("keys", "Keys must be plain columns of text or numbers.")
  }
  plain <- function(key) if (is.object(key)) as.character(key) else key
  both <- Map(function(x, y) c(fold(plain(x)), fold(plain(y))), x, y)
  id <- text_group_ids(both, nrow(x) + nrow(y))
  list(x = id[seq_len(nrow(x))], y = id[nrow(x) + seq_len(nrow(y))])
}

abort_no_values <- function() {
  abort_fecundr("no_values", c(
    "The table has ages, but no figures.",
    i = "Check that the file is whole, and that it is the right one."
  ))
}
