# Known formats. Each is a list named `provider_*`, in a file of its own:
#
# name, signature  for the message; a pattern that one of the first lines
#                  matches, less its quotes (a sheet's cells are joined by ",")
# separators       optional: the only ones to try, in order
# missing          optional: its marks for missing values
# split(bytes)     optional: makes the grid, where it is not rows of cells
# grid(grid)       optional: rewrites cells before the table is looked for
# table(table, request)  optional: rewrites columns, and may set `keys`,
#                  `sum_over`, `units` (text for each header), `exact` (of
#                  cumulative values) and `total_is_tfr`

find_provider <- function(lines) {
  package <- environment(find_provider)
  lines <- text_swap(substr(utils::head(lines, 30L), 1L, 2000L), "\"")
  for (provider in mget(ls(package, pattern = "^provider_"), package)) {
    if (any(text_has(lines, provider$signature))) {
      return(provider)
    }
  }
  NULL
}
