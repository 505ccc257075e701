# Speed of dhs_history() and survey_tfr() beside DHS.rates, and how time and
# memory grow with the number of women.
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

own <- seconds(function() ours(recode), calls = 20)
for (women in c(1e5, 1e6)) {
  data <- enlarged(women)
  cat(sprintf("%9s women: %.3g s, %.0f MB\n",
              format(women, big.mark = ",", scientific = FALSE),
              seconds(function() ours(data), runs = 3),
              megabytes(function() ours(data))))
}
rm(data)

peer <- function() {
  utils::capture.output(DHS.rates::fert(recode, "tfr", JK = "Yes"))
}
report_ratio("Total fertility and its jackknife error on AWIR70", own,
             seconds(peer, runs = 2), "DHS.rates")
