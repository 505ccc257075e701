# Every condition has two classes: "fecundr_error" and "fecundr_error_<kind>",
# and likewise for warnings and messages. `message` is a cli template that is
# filled from the caller's variables, so users' text is never part of it.

abort_fecundr <- function(kind, message, ..., envir = parent.frame()) {
  cli::cli_abort(
    message, ...,
    class = paste0("fecundr_error", c(paste0("_", kind), "")),
    call = user_call(), .envir = envir
  )
}

warn_fecundr <- function(kind, message, ..., envir = parent.frame()) {
  cli::cli_warn(
    message, ...,
    class = paste0("fecundr_warning", c(paste0("_", kind), "")),
    .envir = envir
  )
}

inform_fecundr <- function(kind, message, ..., envir = parent.frame()) {
  cli::cli_inform(
    message, ...,
    class = paste0("fecundr_message", c(paste0("_", kind), "")),
    .envir = envir
  )
}

# The frame of the function that the user called: the outermost one of this
# package in the chain of callers. Earlier stages of a pipe are not in that
# chain.
user_call <- function() {
  package <- environment(user_call)
  parents <- sys.parents()
  frame <- sys.nframe()
  outermost <- frame
  while (frame > 0L) {
    if (identical(environment(sys.function(frame)), package)) {
      outermost <- frame
    }
    frame <- if (parents[frame] < frame) parents[frame] else 0L
  }
  sys.frame(outermost)
}

# What the statuses that all topics share mean, and what to do about each.
status_reasons <- c(
  missing_rate = paste(
    "a rate is missing before the last known age;",
    "fill it in, with 0 if there were no births"
  ),
  no_births = "every rate is zero",
  partial_ages = paste(
    "the rates do not cover ages 15 to 49;",
    "add the missing ages, with 0 if there were no births"
  ),
  too_few_points = "it has too few ages with usable values",
  not_converged = "the iteration did not converge",
  no_finite_optimum = "the fit has no finite optimum"
)

# A lone schedule that failed is an error; in a batch, one warning counts the
# failures. `action` completes "Could not ... the schedule".
report_failures <- function(status, keys, action, reasons = character(),
                            unit = "schedule") {
  failed <- which(status != "ok")
  if (length(failed) == 0L) {
    return(invisible())
  }
  shown <- utils::head(failed, 3L)
  why <- unname(c(reasons, status_reasons)[status[shown]])
  why[is.na(why)] <- status[shown][is.na(why)]
  if (length(status) == 1L) {
    abort_fecundr(
      status,
      c(
        "Could not {action} the {unit}{for_keys(keys, 1L)}.",
        x = "{sentence(why)}"
      ),
      status = status
    )
  }
  warn_fecundr(
    "failures",
    c(
      "Could not {action} {length(failed)} of {length(status)} {unit}s.",
      text_bullets(paste0(key_labels(keys, shown), ": ", why, "."), "x"),
      i = "Their results are {.code NA}; {.var status} gives the reason."
    ),
    failed = failed
  )
}

sentence <- function(text) {
  paste0(toupper(substring(text, 1L, 1L)), substring(text, 2L), ".")
}

# Bullets that cli shows as they are, whatever braces they hold.
text_bullets <- function(text, type = "*") {
  rlang::set_names(gsub("([{}])", "\\1\\1", text), rep(type, length(text)))
}
