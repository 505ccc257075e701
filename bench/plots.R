# Plots 45,000 schedules of seven ages, in this build and in an earlier one:
#   Rscript bench/plots.R LIBRARY
# LIBRARY holds fecundr 0.1.0. Each build runs in a process of its own.
arguments <- commandArgs(trailingOnly = TRUE)

time_plots <- function() {
  library(fecundr)
  set.seed(1)
  rates <- expand.grid(age = seq(15, 45, 5), year = 1951:2025,
                       place = sprintf("place %03d", 1:600))
  each <- function(low, high) rep(runif(45000, low, high), each = 7)
  rates$rate <- each(1.2, 7) * dnorm(rates$age + 2.5, each(25, 32), each(5, 7))
  rates <- as_schedule(rates, by = c("place", "year"))
  cpu <- function(device) {
    file <- tempfile()
    on.exit(unlink(file))
    device(file)
    plot(rates[1:14, ])
    time <- system.time({
      plot(rates)
      dev.off()
    })
    time[["user.self"]] + time[["sys.self"]]
  }
  cat(cpu(pdf), cpu(function(file) png(file, 700, 500)), "\n")
}

if (identical(arguments, "--time")) {
  time_plots()
} else {
  source("bench/tools.R")
  run <- function(libraries) {
    Sys.setenv(R_LIBS = paste(libraries, collapse = .Platform$path.sep))
    scan(quiet = TRUE, text = system2(
      file.path(R.home("bin"), "Rscript"), c("bench/plots.R", "--time"),
      stdout = TRUE
    ))
  }
  ours <- run(.libPaths())
  earlier <- run(c(arguments[1], .libPaths()))
  report_ratio("45,000 schedules to PDF", ours[1], earlier[1], "0.1.0")
  report_ratio("45,000 schedules to PNG", ours[2], earlier[2], "0.1.0")
}
