# Column names written without quotes, as in `by = c(country, year)`.

# The value of an argument that names columns. The argument is followed, still
# unevaluated, through the package's functions to what the user wrote, and each
# of them is left holding the names.
column_names <- function(x, data = NULL) {
  written <- rlang::enquo(x)
  holders <- list()
  repeat {
    code <- rlang::quo_get_expr(written)
    frame <- rlang::quo_get_env(written)
    if (rlang::quo_is_missing(written)) {
      return(x)
    }
    if (!is_own_variable(code, frame)) {
      break
    }
    holders[[length(holders) + 1L]] <- list(name = code, frame = frame)
    written <- eval(as.call(list(rlang::enquo, code)), frame)
  }
  if (!is.language(code)) {
    return(code)
  }
  value <- written_names(code, frame, names(data))
  for (holder in holders) {
    assign(as.character(holder$name), value, envir = holder$frame)
  }
  value
}

# Whether `code` is an argument or a local variable of one of our functions.
is_own_variable <- function(code, frame) {
  is.symbol(code) && !identical(frame, emptyenv()) &&
    identical(parent.env(frame), environment(is_own_variable)) &&
    exists(as.character(code), envir = frame, inherits = FALSE)
}

written_names <- function(code, env, columns) {
  if (!is.language(code)) {
    return(code)
  }
  if (rlang::is_quosure(code)) {
    return(written_names(rlang::quo_get_expr(code), rlang::quo_get_env(code),
                         columns))
  }
  if (rlang::is_call(code, "c") && !any(startsWith(all.names(code), ".."))) {
    return(do.call(c, lapply(as.list(code)[-1L], written_names, env, columns)))
  }
  if (!is.symbol(code) || startsWith(as.character(code), "..")) {
    return(eval(code, env))
  }
  variable_or_column(as.character(code), env, columns)
}

# A variable that holds names of columns outranks a column of its own name.
variable_or_column <- function(name, env, columns) {
  if (!exists(name, env)) {
    return(name)
  }
  value <- get(name, env)
  holds_names <- is.null(value) ||
    (is.character(value) && (is.null(columns) || all(value %in% columns)))
  is_column <- is.null(columns) || name %in% columns || is.function(value)
  if (is_column && !holds_names) name else value
}

# The values of pairs such as `age = edad`, from rlang::enquos().
written_mapping <- function(pairs, data = NULL) {
  lapply(pairs, function(pair) {
    if (!rlang::quo_is_missing(pair)) written_names(pair, NULL, names(data))
  })
}
