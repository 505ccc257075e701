# With many schedules, one row for each.

appendix_section <- function(study) {
  if (study$n <= most_report_schedules) {
    return(NULL)
  }
  say <- study$say
  rows <- seq_len(study$n)
  models <- study$curves$models
  names <- intersect(c(study$curves$offered, "gompertz", "relational"),
                     study$curves$fitted)
  c(
    report_heading(say("Appendix: every schedule", "Anexo: todas las series")),
    report_text(say(
      "Under each model's name is the share of births that it misplaces.",
      "Bajo cada modelo figura la proporci\u00f3n de nacimientos que ubica mal."
    )),
    report_table(key_columns(study, rows), c(
      utils::head(summary_columns(study, rows), -3L),
      utils::head(reproduction_columns(study, rows), 2L),
      rlang::set_names(
        lapply(models[names], function(x) report_percent(x$misfit, say)),
        vapply(names, model_title, "", say)
      )
    ), say)
  )
}
