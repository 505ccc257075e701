# Either kind of model, as users hold it: checked again, and printed.

# A model is a list of its maker's arguments, which users may have edited.
family_check_model <- function(model, classes = c("barrett", "fermod"),
                               arg = rlang::caller_arg(model)) {
  force(arg)
  expected <- paste0("a model from ",
                     paste0(classes, "_model()", collapse = " or "))
  check_class(rlang::maybe_missing(model), paste0("fecundr_", classes),
              expected, arg)
  maker <- if (inherits(model, "fecundr_barrett")) {
    barrett_model
  } else {
    fermod_model
  }
  if (!is.list(model) ||
      !identical(sort(names(model)), sort(names(formals(maker))))) {
    abort_argument(arg, expected, model,
                   "Some of its parameters were removed, added or renamed.")
  }
  do.call(maker, unclass(model), quote = TRUE)
}

# Named lines for print(), on pregnancies and contraception.
family_describe <- function(model) {
  months <- function(names) {
    text <- vapply(model[names], function(x) {
      mean <- family_number(stats::weighted.mean(x$months, x$probability))
      if (nrow(x) > 1L) paste("mean", mean) else mean
    }, "")
    paste(sub("_", " ", family_outcomes), text, collapse = "; ")
  }
  c(
    "Gestation" = months(family_gestations),
    "Rest" = months(family_rests),
    "Stopping" = if (is.finite(model$desired_children)) {
      paste0("from parity ", model$desired_children, ", effectiveness ",
             family_number(model$stopping))
    },
    "Spacing" = if (model$spacing > 0) {
      paste0(
        "effectiveness ", family_number(model$spacing),
        if (any(model$spacing_months > 0)) {
          paste0("; for ", family_number(model$spacing_months), " months")
        },
        if (any(model$spacing_until > 0)) {
          paste0("; until month ", family_number(model$spacing_until))
        }
      )
    },
    "Contraception" = if (!family_uses_contraception(model)) "none"
  )
}

#' @export
print.fecundr_barrett <- function(x, ...) {
  model <- family_check_model(x)
  shown <- lapply(Filter(is.numeric, unclass(model)), family_number)
  risk <- function(name) {
    paste0(shown[[name]], " at age ", shown$reference_age, ", changing by ",
           shown[[paste0(name, "_slope")]], " a year")
  }
  family_print_lines(
    paste0("Barrett's model, with ", shown$months_per_year, " months a year"),
    c(
      "Fecundability" = paste0(
        if (length(model$fecundability) == 2L) {
          paste0("Beta(", shown$fecundability, "), mean ")
        },
        family_number(barrett_mean_fecundability(model$fecundability))
      ),
      "Decline" = if (model$decline_years > 0) {
        paste("over the", shown$decline_years, "years before menopause")
      },
      "Foetal loss" = risk("foetal_loss"),
      "Stillbirth" = risk("stillbirth"),
      "Menopause" = if (length(model$menopause) == 2L) {
        paste0("Beta(", shown$menopause_shape, ") between ages ",
               paste(model$menopause, collapse = " and "))
      } else {
        sub("at age Inf", "none", paste("at age", shown$menopause))
      },
      "Sterility" = paste0(
        shown$primary_sterility, " primary; ", shown$sterility_rate,
        " a year from age ", shown$sterility_start
      ),
      "End age" = shown$end_age,
      family_describe(model)
    )
  )
  invisible(x)
}

#' @export
print.fecundr_fermod <- function(x, ...) {
  model <- family_check_model(x)
  family_print_lines(
    paste("FERMOD, over", model$span_months, "months of marriage"),
    c(
      "Fecundability" = paste0(
        family_number(model$fecundability),
        if (length(model$fecundability) > 1L) " by parity"
      ),
      "Foetal loss" = family_number(model$foetal_loss),
      "Stillbirth" = family_number(model$stillbirth),
      family_describe(model)
    )
  )
  invisible(x)
}
