# Giving columns the package's names, where they have another usual one.

# For tables that are more than a schedule: only the columns that `words` has
# patterns for are renamed, where the table lacks them and they are not in `by`.
recognise_roles <- function(data, words, by = NULL, arg = "data") {
  columns <- names(check_table(data, arg = arg))
  words <- words[!names(words) %in% columns]
  if (length(words) == 0L) {
    return(data)
  }
  roles <- column_roles(columns, words)
  keys <- c(column_names(by, data), carried_keys(data))
  rename_by_role(data, replace(roles, columns %in% keys, ""), arg)
}

rename_by_role <- function(data, roles, arg) {
  columns <- names(data)
  found <- which(roles != "")
  twice <- roles[found][duplicated(roles[found])]
  if (length(twice) > 0L) {
    abort_ambiguous_role(twice[1L], columns[roles == twice[1L]], arg)
  }
  if (length(found) > 0L) {
    inform_fecundr("columns", "Reading {.var {columns[found]}} as
                               {.var {roles[found]}}.")
    data <- rename_columns(data, replace(columns, found, roles[found]))
  }
  data
}

abort_ambiguous_role <- function(role, rivals, arg) {
  abort_fecundr("columns", c(
    "{.arg {arg}} has more than one column that could be {.var {role}}:
     {.var {rivals}}.",
    i = "Choose one, as in {.code as_schedule({role} = {deparse1(rivals[1])})}."
  ))
}

rename_columns <- function(data, columns) {
  new_table(rlang::set_names(plain_table(data), columns),
            columns[match(carried_keys(data), names(data))],
            intersect(class(data), "fecundr_schedule"))
}
