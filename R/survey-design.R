# A sample's clusters and strata.

# Numbers the strata and the clusters within them, from 0. Women of no weight
# are not part of the sample.
survey_design <- function(women) {
  n <- nrow(women)
  number <- function(x) as.vector(vctrs::vec_group_id(x)) - 1L
  stratum <- number(women[["stratum"]] %||% integer(n))
  cluster <- seq_len(n) - 1L
  if (!is.null(women[["cluster"]])) {
    cluster <- number(vctrs::new_data_frame(
      list(stratum = stratum, cluster = women[["cluster"]])
    ))
  }
  sampled <- which(women$weight > 0)
  once <- sampled[!duplicated(cluster[sampled])]
  list(
    stratum = stratum, cluster = cluster, sampled = sampled,
    stratum_sizes = tabulate(stratum[once] + 1L, max(stratum) + 1L)
  )
}

survey_variance_rule <- function(design, women, variance, single_cluster) {
  check_choice(variance, c("jackknife", "linearised"))
  check_choice(single_cluster, c("error", "adjust", "certainty"))
  lone <- which(design$stratum_sizes == 1L) - 1L
  stratified <- !is.null(women[["stratum"]])
  if (variance == "linearised" && single_cluster == "error" && stratified &&
      length(lone) > 0L) {
    strata <- as.character(women[["stratum"]][match(lone, design$stratum)])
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
