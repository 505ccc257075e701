# What the figures are, and in what unit. A reading is taken only if it is the
# one that is humanly possible; otherwise the user is asked.

# Names the measure in a column whose header does not, before rows are counted.
name_value <- function(table, request) {
  if (!"value" %in% names(table$sources)) {
    return(table)
  }
  role <- value_role(table$context$value)
  if (any(table$kinds$value == cell_kind[["percent"]])) {
    role <- "percent"
  }
  if (!is.null(request$tfr)) {
    role <- "percent"
  } else if (!is.null(request$per) && !role %in% c("parity", "cumulative")) {
    role <- c(intersect(names(request$per), c("parity", "cumulative")), "rate")
  } else if (request$has_women && role %in% c("", "exposure")) {
    role <- "births"
  } else if (role == "mx" || (role == "exposure" &&
                                any(table$data$value > 1, na.rm = TRUE))) {
    abort_fecundr("missing_column", c(
      "By its title, the table is about
       {if (role == 'mx') 'deaths' else 'women'}, not births.",
      i = "If it is not, name the measure."
    ), remedies = list(remedy("For fertility rates",
                              rate = table$sources[["value"]])))
  }
  if (role[1L] %in% c("", "exposure")) table else
    rename_measure(table, "value", role[1L])
}

# Counts "in thousands" are multiplied out.
scale_counts <- function(table) {
  counts <- intersect(c("births", "exposure", "children"), names(table$sources))
  for (name in counts) {
    context <- table$context[[name]]
    # A title speaks for a count only if it is the table's one measure.
    text <- c(context$header, if (length(table$sources) == 1L) {
      c(context$labels, context$title)
    })
    if (any(says(text_words(text), "thousands"))) {
      table$data[[name]] <- 1000 * table$data[[name]]
      table$notes <- c(table$notes, paste0(
        "`", table$sources[[name]], "` is in thousands."
      ))
    }
  }
  table
}

# Children ever born are a mean already, or a count to divide by the women.
children_to_parity <- function(table) {
  children <- table$data[["children"]]
  if (is.null(children)) {
    return(table)
  }
  women <- table$data[["exposure"]]
  counted <- max(children, 0, na.rm = TRUE) > most_children ||
    all(children == trunc(children), na.rm = TRUE)
  if (counted && !is.null(women)) {
    table$data[["children"]] <- ifelse(women > 0, children / women, NA)
    table$notes <- c(table$notes, "`parity` is children ever born over women.")
  }
  rename_measure(table, "children", "parity")
}

settle_units <- function(table, request) {
  if (!is.null(request$tfr)) {
    return(rates_from_shares(table, request$tfr))
  }
  per <- request$per
  if ("percent" %in% names(table$sources)) {
    if (is.null(per)) abort_percentages(table, "Its label says so.")
    table <- rename_measure(table, "percent", "rate")
  }
  given <- character()
  if (!is.null(per)) {
    scaled <- apply_units(table$data, per)
    measures <- intersect(c("rate", "cumulative", "parity"), names(scaled))
    given <- names(per) %||%
      if (length(measures) > 1L) setdiff(measures, "parity") else measures
    table$data <- scaled
    table$notes <- c(table$notes, "Unit: as `per` gives it.")
  }
  for (name in setdiff(names(table$sources), given)) {
    unit <- switch(name,
      value = ,
      rate = rate_unit(table, name),
      cumulative = ,
      parity = children_unit(table, name)
    )
    if (!is.null(unit)) {
      table <- apply_read_unit(table, name, unit)
    }
  }
  table
}

apply_read_unit <- function(table, name, unit) {
  table <- rename_measure(table, "value", "rate")
  name <- if (name == "value") "rate" else name
  if (unit$per != 1) {
    table$data <- apply_units(table$data, rlang::set_names(unit$per, name))
  }
  women <- if (unit$per == 1) "woman" else text_count(unit$per, "", "women")
  table$notes <- c(table$notes, paste0(
    "Unit of `", name, "`: per ", women, ", from the ", unit$source, "."
  ))
  table
}

# The first unit that the header, the labels, the title or the notes state.
stated_unit <- function(context) {
  per <- vapply(context, stated_per, 0)
  first <- which(!is.na(per))[1L]
  if (!is.na(first)) list(per = per[[first]], source = names(per)[first])
}

children_unit <- function(table, name) {
  most <- max(table$data[[name]], 0, na.rm = TRUE)
  if (most <= most_children) {
    return(list(per = 1, source = "values"))
  }
  unit <- stated_unit(table$context[[name]])
  if (is.null(unit) || most / unit$per > most_children) {
    abort_fecundr("unit", c(
      "{.var {table$sources[[name]]}} is too large for children per woman.",
      x = "It reaches {format(most)}.",
      i = "If it counts children, add a column of women."
    ), remedies = list(remedy("If it is per 1,000 women",
                              per = rlang::set_names(1000, name))))
  }
  unit
}

# What the unit is judged by: the `peak`, and each schedule's `sum` and `total`
# (the sum times the widths).
rate_profile <- function(table, name) {
  x <- table$data[[name]]
  age <- table$data$age
  width <- table$data$width
  known <- replace(x, is.na(x), 0)
  sums <- cpp_sum_runs(known, table$batch$offsets)
  list(
    peak = max(known), sum = sums[sums > 0],
    total = cpp_sum_runs(known * width, table$batch$offsets)[sums > 0],
    printed = table$printed[sums > 0],
    prime = which(age + width > 20 & age < 35 & known > 0)
  )
}

rate_unit <- function(table, name) {
  profile <- rate_profile(table, name)
  unit <- unit_from_counts(table, name) %||% unit_from_total(profile)
  if (!is.null(unit)) {
    return(unit)
  }
  if (length(profile$sum) == 0L || (table$own && profile$peak <= 1)) {
    return(list(per = 1, source = "values"))
  }
  check_not_shares(table, name, profile)
  unit <- stated_unit(table$context[[name]])
  if (is.null(unit) || !is_possible_unit(unit$per, profile)) {
    per <- unit_from_values(table, name, profile)
    unit <- list(per = per, source = paste0(
      "values", if (!is.null(unit)) paste(", which rule out the", unit$source)
    ))
  }
  warn_odd_rates(table, name, profile, unit$per)
  unit
}

warn_odd_rates <- function(table, name, profile, per) {
  if (profile$peak / per > 0.7) {
    warn_fecundr("high_rate", c(
      "The rate in row {table$row[which.max(table$data[[name]])]} is
       {format(profile$peak / per)} births per woman per year.",
      i = "No large population comes near that. Check that it is not a slip,
           or a code for a missing value."
    ))
  }
  if (per >= 1000 && min(profile$total) < max(profile$total) / 300 &&
        any(profile$total > 1 & profile$total < most_total_fertility) &&
        all(table$key_roles != "order") && !"cohort" %in% table$by) {
    warn_fecundr("mixed_units", c(
      "Some schedules are hundreds of times lower than others.",
      i = "Check that all are per {text_count(per, '', 'women')}."
    ))
  }
}

# Births and women beside the rates show their unit.
unit_from_counts <- function(table, name) {
  data <- table$data
  if (!has_counts(data)) {
    return(NULL)
  }
  ratio <- data[[name]] * data[["exposure"]] / data[["births"]]
  ratio <- stats::median(ratio[is.finite(ratio) & ratio > 0])
  per <- c(1, 100, 1000)
  per <- per[which(abs(log(ratio / per)) < log(1.5))]
  stated <- stated_per(table$context[[name]]$header)
  # Women in thousands, unannounced, would make rates per 1,000 look plain.
  if (length(per) == 1L && (is.na(stated) || stated == per) &&
        stats::median(data[[name]], na.rm = TRUE) <= per) {
    list(per = per, source = "counts")
  }
}

# So does a total fertility that is printed per woman.
unit_from_total <- function(profile) {
  known <- which(profile$printed > 0 & profile$printed <= most_total_fertility)
  per <- c(1, 100, 1000, 10000)
  ratio <- stats::median(profile$total[known] / profile$printed[known])
  per <- per[which(abs(ratio / per - 1) < 0.02)]
  if (length(per) == 1L) list(per = per, source = "file's total fertility")
}

# No schedule on record, even of married women alone, sums to more than this.
most_total_fertility <- 13

is_possible_unit <- function(per, profile) {
  profile$peak / per <= 1 &&
    (per == 1 || length(profile$prime) == 0L || profile$peak / per >= 0.005) &&
    stats::median(profile$total) / per <= most_total_fertility
}

check_not_shares <- function(table, name, profile) {
  if (length(profile$prime) == 0L) {
    return(invisible())
  }
  if (mean(abs(profile$sum - 100) <= 1.01) >= 0.8) {
    abort_percentages(table, "Its values add up to 100.")
  }
  if (name == "value" && all(abs(profile$sum - 1) <= 0.0021)) {
    abort_percentages(table, "Its values add up to 1.")
  }
}

abort_percentages <- function(table, why) {
  abort_fecundr("percentages", c(
    "The table seems to hold shares of total fertility, not rates.",
    x = "{why}",
    i = "Give the total fertility with {.arg tfr}. If they are rates after all,
         give their unit with {.arg per}."
  ))
}

unit_from_values <- function(table, name, profile) {
  if (is_possible_unit(1, profile)) {
    return(1)
  }
  x <- table$data[[name]]
  source <- table$sources[[name]] # nolint: object_usage_linter.
  small <- profile$prime[x[profile$prime] < 1]
  if (name == "value" && all(x == trunc(x), na.rm = TRUE)) {
    abort_counts_or_rates(table, profile)
  }
  if (length(small) > 0L && profile$peak > 3) {
    abort_fecundr("unit", c(
      "{.var {source}} seems to mix units.",
      x = "It is {format(x[small[1]])} in row {table$row[small[1]]}, and
           {format(profile$peak)} in row {table$row[which.max(x)]}.",
      i = "Correct the file, or give the unit with {.arg per}."
    ))
  }
  # Below 1 child per woman, rates per 100 are as likely as rates per 1,000.
  if (max(profile$total) < 1000 || stats::median(profile$total) > 10000 ||
        profile$peak > 1000) {
    abort_fecundr("unit", c(
      "The unit of {.var {source}} is not clear.",
      x = "It reaches {format(profile$peak)} in row {table$row[which.max(x)]}.",
      i = "Give the unit with {.arg per}, or name the measure."
    ), remedies = c(unit_remedies(profile), if (profile$peak < most_children) {
      list(remedy("For mean parities", parity = source),
           remedy("For cumulative fertility", cumulative = source))
    }))
  }
  1000
}

# The units that would give a total fertility that some population has had.
unit_remedies <- function(profile) {
  per <- c("per 1,000" = 1000, "per 100" = 100, "per 10,000" = 10000,
           "over five years" = 5, "per 1,000 over five years" = 5000)
  total <- stats::median(profile$total) / per
  fits <- total > ifelse(per == 1000, 0.5, 1) & total < most_total_fertility
  per <- per[fits & !(per == 5000 & fits[1L])]
  unname(Map(function(unit, per) remedy(paste("For rates", unit), per = per),
             names(per), per))
}

abort_counts_or_rates <- function(table, profile) {
  if (profile$peak > 1000) {
    abort_births_alone(unit_remedies(profile))
  }
  abort_fecundr("unit", c(
    "The figures may be counts of births or rates per 1,000.",
    x = "They are whole numbers, and no title or header says which.",
    i = "For births, give the table of women with {.arg women}."
  ), remedies = unit_remedies(profile))
}

abort_births_alone <- function(remedies = NULL) {
  abort_fecundr("no_women", c(
    "The table seems to hold counts of births, and rates need the women too.",
    i = "Give their table with {.arg women}, or name their column with
         {.arg exposure}."
  ), remedies = remedies)
}

# A life table's column beside the rates keeps its radix, a power of ten.
scale_person_years <- function(table) {
  most <- max(table$data[["Lx"]] / table$data$width * (table$data$age < 60), 0,
              na.rm = TRUE)
  radix <- 10^ceiling(log10(most))
  if (!table$own && radix >= 100 && most > 0.55 * radix) {
    table$data[["Lx"]] <- table$data[["Lx"]] / radix
    table$notes <- c(table$notes, paste0(
      "`Lx` is for ", text_count(radix, "birth"), ", and was divided by that."
    ))
  }
  table
}
