# The results that a report's sections share, each in the order of the keys.

most_report_schedules <- 8L

report_study <- function(input) {
  say <- translator(input$language)
  study <- c(input, list(say = say, data = batch_schedule(input$batch),
                         n = input$batch$n))
  study <- c(study, report_keys(described_keys(input), say))
  study$summary <- report_summary(study$data, study)
  study$totals <- study$summary$value
  study$tfr <- study$totals$tfr %||% rep(NA_real_, study$n)
  study$limits <- survey_limits(study)
  study$has_mortality <- !is.null(study$life_table) ||
    any(mortality_columns %in% names(study$data))
  study$reproduction <- report_reproduction(study)
  if ("parity" %in% names(study$data)) {
    study$pf <- rlang::inject(report_attempt(
      "pf_ratio", say, study$data,
      !!!Filter(length, study[c("timing", "ages")])
    ))
    if (!is.null(study$pf$value)) {
      study$adjusted <- once_told(
        fertility_summary(study$pf$value, partial = TRUE)
      )$tfr
    }
  }
  study$latest <- latest_schedules(study)
  study$shown <- example_schedules(study)
  study
}

# The keys as a reader needs them: a survey's years as the spans that they
# start, and with any other column that names the one place or time of the data.
described_keys <- function(input) {
  keys <- input$batch$keys
  span <- input$survey$arguments$span
  if (!is.null(input$survey$arguments[["years"]]) && span > 1) {
    keys$year <- paste0(keys$year, "-", keys$year + span - 1)
  }
  data <- input$batch$data
  for (name in setdiff(names(data), names(keys))) {
    x <- unlabel(data[[name]])
    if (names_subject(x, name)) {
      keys[[name]] <- rep(x[1L], nrow(keys))
    }
  }
  keys
}

names_subject <- function(x, name) {
  place <- inherits(x, c("character", "factor")) &&
    text_has(text_words(name), paste0("^(name|nombre)$|", code_words))
  all(place || is_time_key(name), is_plain_column(x), !anyNA(x)) &&
    vctrs::vec_unique_count(x) == 1L
}

# The keys that vary tell the schedules apart, and the rest name the `subject`.
# Each schedule has a `place`, from all varying keys but the time, and a `time`.
report_keys <- function(keys, say) {
  varying <- names(keys)[vapply(keys, vctrs::vec_unique_count, 0L) > 1L]
  when <- unname(time_column(keys[varying]))
  time <- if (!is.na(when)) period_start(keys[[when]])
  if (is.null(time) || anyNA(time)) {
    when <- time <- NULL
  }
  places <- keys[setdiff(varying, when)]
  list(
    varying = varying, when = when, time = time,
    place = as.vector(vctrs::vec_group_id(places)),
    place_labels = report_labels(places, say),
    time_labels = key_labels(keys[when], names = FALSE),
    labels = report_labels(keys[varying], say),
    subject = report_labels(keys[setdiff(names(keys), varying)], say)[1L]
  )
}

# A bare number means nothing without its key's name, unless it is a year.
report_labels <- function(keys, say) {
  if (ncol(keys) == 0L) {
    return(rep("", nrow(keys)))
  }
  cells <- lapply(seq_along(keys), function(column) {
    values <- key_labels(keys[column], names = FALSE)
    bare <- !is.character(unlabel(keys[[column]])) &&
      !is.object(unlabel(keys[[column]])) &&
      column_roles(names(keys)[column], time_words) != "year"
    if (bare) paste(key_heading(names(keys)[column], say), values) else values
  })
  do.call(paste, c(cells, sep = ", "))
}

key_heading <- function(keys, say) {
  vapply(keys, key_titles, "", say, USE.NAMES = FALSE)
}

# The varying keys of `rows`, as the first columns of a table.
key_columns <- function(study, rows, keys = study$varying) {
  columns <- lapply(keys, function(key) {
    key_labels(study$batch$keys[key], rows, names = FALSE)
  })
  rlang::set_names(columns, key_heading(keys, study$say))
}

report_summary <- function(data, study) {
  ratio <- birth_sex_ratio(study$sex_ratio, study$batch)
  summary <- report_attempt("fertility_summary", study$say, data,
                            partial = study$partial, sex_ratio = ratio[1L])
  if (length(ratio) > 1L && !is.null(summary$value)) {
    # With a ratio for each row, one sex's rates are made whole row by row.
    batch <- once_told(schedule_batch(data))
    children <- batch$data$rate * batch$data$width *
      all_births_factor(batch, study$sex_ratio)
    tfr <- cpp_sum_runs(replace(children, is.na(children), 0), batch$offsets)
    summary$value$tfr <- replace(tfr, is.na(summary$value$tfr), NA)
  }
  summary
}

# A note cannot say how to mend a life table that is of no use, so this warns.
report_reproduction <- function(study) {
  rates <- report_attempt(
    "reproduction_rates", study$say, study$data, study$life_table,
    sex_ratio = study$sex_ratio, daughters_only = study$daughters_only,
    partial = study$partial
  )
  if (!is.null(rates$refusal) && is.null(rates$refusal$status) &&
        !is.null(study$life_table)) {
    warn_fecundr("life_table", "The report has no reproduction rates.",
                 parent = rates$refusal)
  }
  rates
}

# The 95% limits of a survey's totals, where those are the report's own.
survey_limits <- function(study) {
  totals <- study$survey$totals
  if (is.null(totals)) {
    return(NULL)
  }
  rows <- match_companion(study$batch$keys,
                          group_rows(totals, study$batch$by))
  rows[is.na(study$tfr) | abs(totals$tfr[rows] - study$tfr) > 1e-8] <- NA
  list(lower = totals$lower[rows], upper = totals$upper[rows])
}

# The schedules that have a total at the last time that any has, highest first.
latest_schedules <- function(study) {
  rows <- which(!is.na(study$tfr))
  if (!is.null(study$time) && length(rows) > 0L) {
    rows <- rows[study$time[rows] == max(study$time[rows])]
  }
  rows[order(-study$tfr[rows])]
}

# For each of `rows`, the first schedule of its place that has a total.
earliest_schedules <- function(study, rows) {
  known <- which(!is.na(study$tfr))
  known <- known[order(study$time[known])]
  known[match(study$place[rows], study$place[known])]
}

# All of a few schedules. Of many, the two ends and the middle: of the ranking
# if there is one, and otherwise of one place's series.
example_schedules <- function(study) {
  rows <- seq_len(study$n)
  if (study$n <= most_report_schedules) {
    return(rows)
  }
  if (length(study$latest) > 1L) {
    rows <- study$latest
  } else if (length(study$latest) == 1L && !is.null(study$time)) {
    rows <- which(study$place == study$place[study$latest] & !is.na(study$tfr))
    rows <- rows[order(study$time[rows])]
  }
  sort(unique(rows[c(1L, (length(rows) + 1L) %/% 2L, length(rows))]))
}

# The rows of a result that belong to the schedules `rows`.
rows_of_schedules <- function(table, study, rows) {
  if (length(rows) == study$n) {
    return(table)
  }
  keys <- plain_table(table)[study$batch$by]
  table[vctrs::vec_in(keys, vctrs::vec_slice(study$batch$keys, rows)), ]
}

# For each group of `ids`, the row with the highest `x`.
highest_rows <- function(x, ids) {
  rows <- order(ids, -x)
  rows[!duplicated(ids[rows])]
}

# "30-34", or "32" for a single age.
age_interval_labels <- function(age, width, say) {
  whole <- age == round(age) & width == round(width)
  ifelse(whole & width == 1, report_value(age, say), paste0(
    report_value(age, say), "\u2013", report_value(age + width - whole, say)
  ))
}

# The ages at which each schedule's `rate` is highest.
peak_ages <- function(batch, rate, say) {
  rows <- highest_rows(rate, group_ids(batch))
  labels <- age_interval_labels(batch$data$age[rows], batch$data$width[rows],
                                say)
  replace(labels, is.na(rate[rows]) | rate[rows] == 0, "\u2013")
}
