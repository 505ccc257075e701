# Writes the bundled simulated survey, and the true rates of its population.
# Run from the repository's root: Rscript tools/simulated-survey.R
set.seed(2015)

# Total fertility falls from about 6.3 to 2.2, first at the older ages, with a
# slow wave around that path.
true_rate <- function(age, year) {
  fall <- stats::plogis((year - 1997) / 9)
  total <- (6.3 - 4.2 * fall) * (1 + 0.03 * sin((year - 1950) / 3.5))
  mean_age <- 29.8 - 4 * fall + 3.5 * stats::plogis((year - 2018) / 7)
  shape <- (mean_age - 14) / (50 - mean_age) * 3.2
  share <- function(x) stats::pbeta((x - 14) / 36, shape, 3.2)
  total * (share(age + 1) - share(age)) / (1 - share(15))
}

rates <- expand.grid(age = 15:49, year = 1950:2040)[2:1]
rates$rate <- round(true_rate(rates$age, rates$year), 5)

# Rural women are 60% of the population, and half of the sample.
clusters <- data.frame(
  v021 = 1:160, v022 = rep(1:8, each = 20),
  area = rep(c("rural", "urban"), each = 80),
  v005 = rep(c(1200000L, 800000L), each = 80),
  v008 = sample(1393:1395, 160, replace = TRUE)
)
risk <- rep(c(1.16, 0.76), each = 80) * stats::runif(160, 0.8, 1.2)
risk <- risk / stats::weighted.mean(risk, clusters$v005)
women <- clusters[rep(1:160, each = 25), ]
women$v011 <- women$v008 - sample(180:599, nrow(women), replace = TRUE)

# No birth follows another within ten months. The hazard of the other months is
# raised to match, so that the expected rates are the true ones.
dates <- matrix(NA_integer_, nrow(women), 20)
recent <- matrix(0, nrow(women), 10)
parity <- integer(nrow(women))
latest <- rep(-Inf, nrow(women))
for (months in 180:599) {
  now <- women$v011 + months
  chance <- risk[women$v021] / 12 *
    true_rate(months %/% 12, 1900 + (now - 1) %/% 12)
  birth <- which(now <= women$v008 & now - latest > 10 &
                   stats::runif(nrow(women)) < chance / (1 - rowSums(recent)))
  parity[birth] <- parity[birth] + 1L
  latest[birth] <- now[birth]
  dates[birth, ] <- cbind(now[birth], dates[birth, -20, drop = FALSE])
  recent[, months %% 10 + 1] <- chance
}
dates <- dates[, seq_len(max(parity))]
colnames(dates) <- sprintf("b3_%02d", seq_len(max(parity)))

save_table <- function(data, name) {
  utils::write.csv(format(data, scientific = FALSE, trim = TRUE) |>
                     lapply(sub, pattern = "^NA$", replacement = ""),
                   file.path("inst", "extdata", name),
                   row.names = FALSE, quote = FALSE)
}
save_table(rates, "simulated_rates.csv")
save_table(
  cbind(women[c("v005", "v008", "v011", "v021", "v022", "area")], dates),
  "simulated_survey.csv"
)
