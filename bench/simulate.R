# Barrett's simulator beside a vectorised month-by-month version in R.
#   Rscript bench/simulate.R
source("bench/tools.R")

# The default model with its parameters fixed, keeping only each woman's parity.
month_by_month <- function(n, marriage_age = 22.5) {
  fecundability <- rbeta(n, 4, 34)
  other <- ifelse(runif(n) < 0.048, 0, 28 + runif(n) / 0.0117)
  sterile <- pmin(38 + 16 * rbeta(n, 3, 2), other)
  next_trial <- parity <- integer(n)
  for (month in seq_len(ceiling(13 * (50 - marriage_age))) - 1L) {
    age <- marriage_age + month / 13
    at_risk <- which(next_trial <= month & sterile > age)
    pregnant <- at_risk[runif(length(at_risk)) < fecundability[at_risk]]
    outcome <- runif(length(pregnant))
    loss <- 0.24 + 0.005 * (age - 30)
    lost <- pregnant[outcome < loss]
    born <- pregnant[outcome >= loss + 0.03 + 0.001 * (age - 30)]
    next_trial[pregnant] <- month + 12L
    next_trial[lost] <- month + 2L + sample(2:8, length(lost), TRUE, 0.55^(0:6))
    next_trial[born] <- month + 11L + rgeom(length(born), 1 / 6) +
      rgeom(length(born), 1 / 6)
    parity[born] <- parity[born] + 1L
  }
  parity
}

model <- barrett_model()
run <- function(n, threads = 1, keep = "women") {
  simulate(model, n, seed = 1, keep = keep, threads = threads)
}

# First, so that the peak is this run's.
ours <- mean(run(1e7, threads = 2)$women$parity)
cat(sprintf("Ten million women: peak memory %.0f MB\n", peak_megabytes()))
set.seed(1)
cat(sprintf("Mean births: exact %.4f, simulated %.4f, month by month %.4f\n",
            expected_families(model)$summary$mean, ours,
            mean(month_by_month(5e4))))

one_thread <- seconds(function() run(4e6)) / 4
two_threads <- seconds(function() run(4e6, threads = 2)) / 4
in_r <- seconds(function() month_by_month(5e4), runs = 3) * 20
report_ratio("A million women, one thread", one_thread, in_r,
             "month by month in R")
report_ratio("A million women, two threads", two_threads, one_thread,
             "one thread")
cat(sprintf("A million women with their pregnancies, one thread: %.3g s\n",
            seconds(function() run(1e6, keep = "pregnancies"), runs = 2)))
