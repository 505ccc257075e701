# Argentina's registered births, from the health ministry's DEIS.

provider_deis <- list(
  name = "DEIS, Argentina",
  signature = "^anio[,;].*[,;]edad_madre_grupo[,;]",
  headed = TRUE,
  # Labels are numbered so that they sort, as in "4.25 a 29".
  grid = function(grid) {
    grid$columns <- lapply(grid$columns, function(x) {
      if (x[1L] == "edad_madre_grupo") text_swap(x, "^\\d\\d?[.] ?") else x
    })
    grid
  },
  # A row for each mix of schooling, weight, sex and so on that had a birth.
  table = function(table, request) {
    headers <- names(table$columns)[-table$age]
    kept <- c(request$by %||% headers[text_has(headers, "^jurisdi")], "anio")
    table$sum_over <- headers[!text_has(headers, "^nacimientos") &
                                !headers %in% kept]
    table
  }
)
