# Rscript bench/gompertz.R
source("bench/tools.R")

make_schedules <- function(n) {
  t <- 0:29
  k <- rep(runif(n, 2, 9), each = 30)
  a <- rep(runif(n, 0.005, 0.03), each = 30)
  b <- rep(runif(n, 0.84, 0.9), each = 30)
  rate <- k * (a^(b^t) - (t > 0) * a^(b^(t - 1)))
  data.frame(id = rep(seq_len(n), each = 30), age = 15 + t,
             rate = rpois(30 * n, 2000 * rate) / 2000)
}

residual <- function(p, t, y) p[1] * p[2]^(p[3]^t) - y
jacobian <- function(p, t, y) {
  power <- p[3]^t
  share <- p[2]^power
  slope <- p[1] * share * power
  cbind(share, slope / p[2], slope * log(p[2]) * t / p[3])
}
peer_loop <- function(data) {
  lapply(split(data$rate, data$id), function(rate) {
    y <- cumsum(rate)
    minpack.lm::nls.lm(c(1.1 * y[30], 0.015, 0.87), fn = residual,
                       jac = jacobian, t = 0:29, y = y)
  })
}

set.seed(1)
data <- make_schedules(10000)
ours <- seconds(function() tidy(fit_gompertz(data, by = "id")))
report_ratio("10,000 fits", ours,
             seconds(function() peer_loop(data), runs = 3), "nls.lm loop")
peer_sse <- vapply(peer_loop(data), `[[`, 0, "deviance")
stopifnot(glance(fit_gompertz(data, by = "id"))$sse <= peer_sse * (1 + 1e-9))

one <- data[data$id == 1, c("age", "rate")]
points <- data.frame(t = 0:29, y = cumsum(one$rate))
start <- list(k = 1.1 * points$y[30], a = 0.015, b = 0.87)
report_ratio(
  "One fit", seconds(function() fit_gompertz(one), calls = 200),
  seconds(function() nls(y ~ k * a^(b^t), points, start), calls = 200), "nls"
)

data <- make_schedules(100000)
large <- seconds(function() tidy(fit_gompertz(data, by = "id")))
cat(sprintf("100,000 fits: %.3g s, %.1f times 10,000; peak memory %.0f MB\n",
            large, large / ours, peak_megabytes()))
