# A sample's clusters and strata.

# Numbers the strata and the clusters within them, from 0. Women of no weight
# are not part of the sample. Stacked surveys share no stratum.
survey_design <- function(women) {
  women <- unclass(women)
  n <- length(women$weight)
  stratum <- design_numbers(women[c("survey_name", "stratum")], n)
  cluster <- seq_len(n) - 1L
  if (!is.null(women[["cluster"]])) {
    cluster <- design_numbers(list(stratum, women[["cluster"]]), n)
  }
  sampled <- which(women$weight > 0)
  cluster_stratum <- integer(max(cluster) + 1L)
  cluster_stratum[cluster[sampled] + 1L] <- stratum[sampled] + 1L
  list(
    stratum = stratum, cluster = cluster, sampled = sampled,
    stratum_sizes = tabulate(cluster_stratum, max(stratum) + 1L)
  )
}

# Numbers the combinations of those `columns` that are not NULL.
design_numbers <- function(columns, n) {
  columns <- columns[lengths(columns) > 0L]
  names(columns) <- seq_along(columns)
  rows <- if (length(columns) == 1L) {
    columns[[1L]]
  } else {
    vctrs::new_data_frame(columns, n = n)
  }
  as.vector(vctrs::vec_group_id(rows)) - 1L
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
  rows <- order(design$stratum[woman], design$cluster[woman], method = "radix")
  rows <- rows[women$weight[woman[rows]] > 0]
  groups <- group_rows(vctrs::vec_slice(keys, rows), names(keys))
  groups$rows <- rows[groups$rows]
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
