# Schedules that could not be worked: their statuses, and one report of them.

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
  failed <- failed[status[failed] != "implausible"]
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

# Element by element, the first status that is not "ok".
first_bad_status <- function(...) {
  Reduce(function(status, more) ifelse(status == "ok", more, status), list(...))
}

# One warning for all the schedules that have any of `rows`. `ids` is each row's
# schedule; `problem` completes "... has".
warn_rows <- function(kind, problem, rows, values, age, ids, keys, hint) {
  if (length(rows) == 0L) {
    return(invisible())
  }
  affected <- unique(ids[rows])
  who <- if (nrow(keys) == 1L) {
    "The schedule has"
  } else {
    paste(length(affected), "of", nrow(keys), "schedules",
          if (length(affected) == 1L) "has" else "have")
  }
  first <- rows[1L]
  warn_fecundr(kind, c(
    text_bullets(paste0(who, " ", problem, "."), ""),
    text_bullets(paste0(
      "It is ", format(values[first], digits = 3L), " at age ", age[first],
      for_keys(keys, ids[first]), "."
    ), "x"),
    text_bullets(hint, "i")
  ), affected = affected)
}
