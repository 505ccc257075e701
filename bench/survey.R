# Speed of dhs_history() and survey_tfr() beside DHS.rates, and how time and
# memory grow with the number of women and of stacked surveys. Times are of the
# processor, with garbage collection.
#   Rscript bench/survey.R
source("bench/tools.R")

recode <- local({
  utils::data("AWIR70", package = "DHS.rates", envir = environment())
  get("AWIR70")
})
ours <- function(data) survey_tfr(dhs_history(data), variance = "jackknife")

# Copies of the sample, each with clusters of its own.
enlarged <- function(women) {
  rows <- rep_len(seq_len(nrow(recode)), women)
  data <- list2DF(lapply(recode, `[`, rows))
  data$v021 <- data$v021 + 1000L * ((seq_len(women) - 1L) %/% nrow(recode))
  data
}

# The most memory that R holds during the work, beyond what it held before.
megabytes <- function(work) {
  before <- sum(gc(reset = TRUE)[, 2])
  work()
  sum(gc()[, 6]) - before
}

# Surveys of 30,000 women that all use the same numbers for their clusters.
stacked <- function(surveys) {
  one <- enlarged(30000)
  data <- list2DF(lapply(one, rep, times = surveys))
  data$v000 <- rep(sprintf("C%d", seq_len(surveys)), each = nrow(one))
  data
}

processor_seconds <- function(work, runs = 3, calls = 1) {
  work()
  stats::median(replicate(runs, {
    sum(system.time(for (call in seq_len(calls)) work())[1:2]) / calls
  }))
}

peer <- function() {
  utils::capture.output(DHS.rates::fert(recode, "tfr", JK = "Yes"))
}
report_ratio("Total fertility and its jackknife error on AWIR70",
             processor_seconds(function() ours(recode), runs = 5, calls = 100),
             processor_seconds(peer), "DHS.rates")

for (women in c(1e5, 1e6)) {
  data <- enlarged(women)
  cat(sprintf("%9s women: %.3g s, %.0f MB\n",
              format(women, big.mark = ",", scientific = FALSE),
              processor_seconds(function() ours(data)),
              megabytes(function() ours(data))))
}

for (surveys in c(3, 30)) {
  data <- stacked(surveys)
  each <- function() survey_tfr(dhs_history(data), by = "v000")
  cat(sprintf("%2d surveys of 30,000 women: %.3g s\n", surveys,
              processor_seconds(each)))
}
