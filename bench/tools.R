# Shared by the benchmarks, which run from the repository's root.
library(fecundr)
options(fecundr.threads = 1, cli.progress_show_after = Inf)

# The least elapsed time of one call, over `runs` runs of `calls` calls each.
seconds <- function(work, runs = 5, calls = 1) {
  min(replicate(runs, {
    gc()
    started <- Sys.time()
    for (call in seq_len(calls)) work()
    as.numeric(Sys.time() - started, units = "secs") / calls
  }))
}

report_ratio <- function(task, ours, peer, peer_name) {
  cat(sprintf("%s: %.3g s; %s: %.3g s; ratio %.1f\n",
              task, ours, peer_name, peer, peer / ours))
}

# The process's highest memory use so far, where Linux reports it.
peak_megabytes <- function() {
  if (!file.exists("/proc/self/status")) {
    return(NA)
  }
  line <- grep("^VmHWM", readLines("/proc/self/status"), value = TRUE)
  as.numeric(gsub("[^0-9]", "", line)) / 1024
}

# A file from the folder given as the script's argument: see docs/solutions.md.
read_data <- function(file) {
  folder <- commandArgs(trailingOnly = TRUE)[1]
  if (is.na(folder)) {
    stop("Give the folder that holds ", file, " as an argument.", call. = FALSE)
  }
  utils::read.csv(file.path(folder, file))
}
