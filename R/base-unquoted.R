# Column names written without quotes, as in `by = c(country, year)`.

# The value of an argument that names columns. The argument is followed, still
# unevaluated, through the package's functions to what the user wrote, and each
# of them is left holding the names.
column_names <- function(x, data = NULL) {
  written <- rlang::enquo0(x)
  holders <- list()
  while (is_own_variable(written)) {
    holders <- c(holders, list(written))
    written <- eval(as.call(list(rlang::enquo0, rlang::quo_get_expr(written))),
                    rlang::quo_get_env(written))
  }
  code <- rlang::quo_get_expr(written)
  if (rlang::is_missing(code) ||
        !(is.symbol(code) || rlang::is_call(code, "c"))) {
    return(x)
  }
  value <- written_names(code, rlang::quo_get_env(written), names(data))
  for (holder in holders) {
    assign(rlang::as_name(holder), value, envir = rlang::quo_get_env(holder))
  }
  value
}

is_own_variable <- function(written) {
  code <- rlang::quo_get_expr(written)
  frame <- rlang::quo_get_env(written)
  is.symbol(code) && !rlang::is_missing(code) &&
    !identical(frame, emptyenv()) &&
    identical(parent.env(frame), environment(is_own_variable)) &&
    exists(as.character(code), frame, inherits = FALSE)
}

# A variable that holds names of columns outranks a column of its own name.
written_names <- function(code, env, columns) {
  if (rlang::is_call(code, "c") && !any(startsWith(all.names(code), ".."))) {
    return(do.call(c, lapply(as.list(code)[-1L], written_names, env, columns)))
  }
  if (!is.symbol(code) || startsWith(as.character(code), "..")) {
    return(eval(code, env))
  }
  name <- as.character(code)
  if (!exists(name, env)) {
    return(name)
  }
  value <- eval(code, env)
  holds_names <- is.null(value) ||
    (is.character(value) && (is.null(columns) || all(value %in% columns)))
  is_column <- is.null(columns) || name %in% columns || is.function(value)
  if (is_column && !holds_names) name else value
}

# The values of pairs such as `age = edad`, from rlang::enquos().
written_mapping <- function(pairs, data = NULL) {
  lapply(pairs, function(pair) {
    code <- rlang::quo_get_expr(pair)
    if (rlang::is_missing(code)) {
      return(NULL)
    }
    if (!is.symbol(code)) {
      return(rlang::eval_tidy(pair))
    }
    written_names(code, rlang::quo_get_env(pair), names(data))
  })
}
