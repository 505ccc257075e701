# The two losses by which a model of rates is fitted.

method_label <- function(method) {
  if (method == "poisson") "Poisson likelihood" else "least squares"
}

# The schedules, with the counts that `method` needs.
rate_model_batch <- function(data, by, method) {
  check_choice(method, c("least_squares", "poisson"))
  check_table(data)
  if (method == "poisson" && !has_counts(data)) {
    abort_fecundr("missing_column", c(
      "The Poisson likelihood needs {.var births} and {.var exposure}.",
      x = "The columns are {.var {names(data)}}.",
      i = "Add the counts, or use {.code method = \"least_squares\"}."
    ))
  }
  schedule_batch(data, by)
}
