# Rscript bench/gompertz-optimum.R <data folder>
# Does every observed schedule converge to the best optimum that minpack finds?
source("bench/tools.R")

starts <- expand.grid(level = c(1.02, 1.5), a = c(1e-4, 0.02), b = c(0.8, 0.9))

best_of_minpack <- function(rows) {
  t <- rows$age + rows$width - 16
  y <- rows$cumulative
  residual <- function(p) p[1] * exp(-exp(p[2] + p[3] * t)) - y
  min(apply(starts, 1, function(start) {
    first <- c(start[1] * max(y), log(-log(start[2])), log(start[3]))
    minpack.lm::nls.lm(first, fn = residual)$deviance
  }))
}

files <- list(
  hfd_period.csv = c("pop", "year"), hfd_cohort.csv = c("pop", "cohort"),
  mexico_enadid2014.csv = "year", wpp2019_fertility.csv = c("code", "year")
)
for (file in names(files)) {
  by <- files[[file]]
  fit <- fit_gompertz(as_schedule(read_data(file), rate = "asfr", by = by))
  rows <- augment(fit)
  peer <- vapply(vctrs::vec_split(rows, rows[by])$val, best_of_minpack, 0)
  cat(sprintf(
    "%s: %d of %d converged; sum of squares at most %.1e above minpack's\n",
    file, sum(glance(fit)$converged), length(peer),
    max(glance(fit)$sse / peer - 1)
  ))
}
