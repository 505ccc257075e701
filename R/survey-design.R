# A sample's clusters and strata.

# Numbers the strata and the clusters within them, from 0. Women of no weight
# are not part of the sample. Stacked surveys share no stratum.
survey_design <- function(women) {
  women <- unclass(women)
  c(cpp_number_design(design_numbers(women[["survey_name"]]),
                      design_numbers(women[["stratum"]]),
                      design_numbers(women[["cluster"]]), women$weight),
    list(sampled = which(women$weight > 0)))
}

# Labels as whole numbers, which most already are.
design_numbers <- function(labels) {
  if (typeof(labels) == "integer") {
    return(labels)
  }
  if (is.null(labels)) integer() else vctrs::vec_group_id(labels)
}

survey_variance_rule <- function(design, women, variance, single_cluster) {
  check_choice(variance, c("jackknife", "linearised"), "variance")
  check_choice(single_cluster, c("error", "adjust", "certainty"),
               "single_cluster")
  lone <- which(design$stratum_sizes == 1L) - 1L
  stratified <- !is.null(women[["stratum"]])
  if (variance == "linearised" && single_cluster == "error" && stratified &&
      length(lone) > 0L) {
    strata <- as.character(history_labels(
      vctrs::vec_slice(women, match(lone, design$stratum)),
      intersect(c("survey_name", "stratum"), names(women))
    ))
    abort_fecundr("single_cluster", c(
      "Variance within a stratum needs two clusters.",
      x = "{cli::qty(length(strata))}Strat{?um/a} {.val {strata}}
           {?has/have} only one.",
      i = "Join {cli::qty(length(strata))}{?it/them} to similar strata, or set
           {.arg single_cluster} to {.val adjust} or {.val certainty}."
    ), strata = strata)
  }
  list(jackknife = variance == "jackknife",
       lone_clusters_vary = single_cluster != "certainty")
}

# Sorts `records` for C++: by their `keys`, then by the stratum and cluster of
# their `woman`, a row of `women`. Gives the groups, with the sorted `records`
# and the `sample`. Women of no weight are left out.
design_groups <- function(women, records, keys, variance = "jackknife",
                          single_cluster = "error") {
  design <- survey_design(women)
  rule <- survey_variance_rule(design, women, variance, single_cluster)
  woman <- records$woman
  rows <- cpp_design_order(woman, design$stratum, design$cluster, women$weight)
  if (length(keys) == 0L) {
    groups <- list(n = 1L, offsets = c(0L, length(rows)), rows = rows,
                   keys = vctrs::new_data_frame(n = 1L))
  } else {
    groups <- group_rows(vctrs::vec_slice(keys, rows), names(keys))
    groups$rows <- rows[groups$rows]
  }
  records$woman <- woman - 1L
  c(groups, list(records = lapply(records, `[`, groups$rows),
                 sample = c(design, rule)))
}

# For each of those groups, the weighted sum of `y` over that of `x`, with its
# error and its unweighted `count`. Both have a value for each original record.
design_ratios <- function(groups, women, y, x = 1) {
  weight <- women$weight[groups$records$woman + 1L]
  weighted <- function(z) weight * if (length(z) == 1L) z else z[groups$rows]
  c(cpp_survey_ratios(
    list(woman = groups$records$woman, y = weighted(y), x = weighted(x)),
    groups$offsets, groups$sample
  ), list(count = diff(groups$offsets)))
}

# Women who all did the same do not show that others would. Such an estimate
# takes the error that one exception would give it.
unanimous_error <- function(se, unanimous, women) {
  ifelse(unanimous & !is.na(se), 1 / women, se)
}

# DHS reports withhold figures that rest on fewer cases than this.
fewest_cases <- 25
