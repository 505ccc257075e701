# From a batch back to a table.

batch_schedule <- function(batch) {
  columns <- names(batch$data)
  first <- match(c(batch$by, schedule_columns), columns, nomatch = 0L)
  order <- union(first[first > 0L], seq_along(columns))
  new_table(unclass(batch$data)[order], batch$by, "fecundr_schedule")
}

# Values that follow a batch's sorted rows, put back in the order of the input.
in_input_order <- function(x, batch) {
  if (is.unsorted(batch$rows)) vctrs::vec_slice(x, order(batch$rows)) else x
}

# Every group of a batch with each of `values`, which become the key `name`.
key_cases <- function(batch, name, values) {
  check_result_size(as.double(batch$n) * length(values))
  group <- rep(seq_len(batch$n), each = length(values))
  value <- rep(values, batch$n)
  keys <- keyed_table(batch$keys, rlang::set_names(list(value), name), group)
  list(group = group, value = value, keys = plain_table(keys))
}
