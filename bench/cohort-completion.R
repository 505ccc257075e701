# Accuracy of complete_cohorts(): the figures of docs/cohort-completion.md.
#   Rscript bench/cohort-completion.R FOLDER [write]
# FOLDER holds hfd_period.csv (pop, year, age, asfr) and wpp2019_fertility.csv
# (code, year, age, asfr). "write" renews inst/extdata/cohort_errors.csv, the
# quantiles behind the intervals; install again to use them.
source("bench/tools.R")
inside <- asNamespace("fecundr")
methods <- inside$completion_methods

# A country in both sources is one population, and is left out of both at once.
un_codes <- c(
  AUT = 40, BGR = 100, BLR = 112, CHL = 152, CZE = 203, DNK = 208, ESP = 724,
  EST = 233, FIN = 246, FRATNP = 250, HUN = 348, JPN = 392, NLD = 528,
  POL = 616, PRT = 620, RUS = 643, TWN = 158, USA = 840
)
hfd <- subset(read_data("hfd_period.csv"), age %in% 15:49)
hfd$code <- ifelse(hfd$pop %in% names(un_codes), un_codes[hfd$pop], hfd$pop)
sources <- list(HFD = hfd, UN = read_data("wpp2019_fertility.csv")) |>
  lapply(function(data) {
    as_schedule(data[c("code", "year", "age", "asfr")], rate = "asfr",
                by = c("code", "year"))
  })
five_by_one <- group_ages(sources$HFD)
sources$HFD_grouped <- aggregate(
  rate ~ code + year + age, transform(five_by_one, year = year %/% 5 * 5),
  function(rates) if (length(rates) == 5) mean(rates) else NA
) |>
  as_schedule(by = c("code", "year"))
tables <- Map(function(data, name) {
  c(inside$completion_tables(data, NULL), source = name)
}, sources, names(sources))

forecasts <- function(table, method, cut_ages, tuning = double()) {
  rows <- inside$completion_run(table, method, FALSE, cut_ages, tuning)$rows
  rows$code <- table$keys$code[rows$population]
  rows$source <- table$source
  rows[rows$status == "ok", ]
}

backtest <- function(data, ...) {
  suppressWarnings(backtest_cohorts(data, pool = TRUE, ...))
}

show <- function(title, table) {
  cat("\n", title, "\n", sep = "")
  print(as.data.frame(table), digits = 3, row.names = FALSE)
}

# Quantiles of the errors ----------------------------------------------------

probabilities <- c(0.005, 0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975,
                   0.995)
error_quantiles <- function(rows, method) {
  cells <- data.frame(method, kind = inside$completion_kind(rows),
                      cut_age = rows$cut_age)
  ratios <- inside$completion_log_ratio(rows$actual, rows$remaining)
  # The UN's estimates are smoother than registers, and would swamp them. So at
  # low fertility each limit is the wider of the two sources'.
  widest <- function(used) {
    source <- if (cells$kind[used[1]] == "grouped_low") rows$source[used] else 1
    each <- sapply(split(ratios[used], source), quantile, probabilities)
    ifelse(probabilities < 0.5, apply(each, 1, min),
           ifelse(probabilities > 0.5, apply(each, 1, max), rowMeans(each)))
  }
  found <- aggregate(list(p = seq_along(ratios)), cells, widest)
  colnames(found$p) <- paste0("p", probabilities)
  found <- data.frame(found[names(cells)], round(found$p, 3))
  found[order(found$kind), ]
}
all_cuts <- list(c(25, 27, 30, 32, 35, 37, 40, 42, 45, 47, 49),
                 seq(25, 45, 5), seq(25, 45, 5))
errors <- do.call(rbind, lapply(methods, function(method) {
  error_quantiles(do.call(rbind, Map(forecasts, tables, method, all_cuts)),
                  method)
}))
if (identical(commandArgs(trailingOnly = TRUE)[2], "write")) {
  write.csv(errors, "inst/extdata/cohort_errors.csv", row.names = FALSE,
            quote = FALSE)
  quit()
}

# Every method, as shipped ---------------------------------------------------

for (name in names(sources)) {
  show(name, backtest(sources[[name]], cut_ages = c(25, 30, 35, 40)))
}

# The trend, with each population left out of the tuning in turn -------------

grid <- expand.grid(
  damping = c(0.85, 0.9, 0.95), slope_shock = c(0.3, 0.6, 1),
  pattern_gain = c(1, 1.4, 1.8), total_gain = c(0, 0.2, 0.5),
  decline_gain = c(1, 1.4, 1.8)
)
both <- function(method, tuning = double()) {
  do.call(rbind, lapply(tables, forecasts, method, c(30, 35), tuning))
}
cases <- both("linear")
linear <- abs(cases$remaining - cases$actual)
candidates <- apply(grid, 1, function(tuning) both("trend", tuning)$remaining)
cell <- paste(cases$source, cases$cut_age)

# HFD and UN count alike at both ages, as ratios to the linear trend's error.
best_candidate <- function(used) {
  used <- used & cases$source != "HFD_grouped"
  losses <- rowsum(abs(candidates - cases$actual)[used, ], cell[used])
  which.min(colMeans(losses / rowsum(linear[used], cell[used])[, 1]))
}
show("Constants chosen on all populations", grid[best_candidate(TRUE), ])

held_out <- both("trend")
held_out$observed_variance <- 0
for (code in unique(cases$code)) {
  out <- cases$code == code
  tuned <- held_out
  tuned$remaining <- candidates[, best_candidate(!out)]
  others <- error_quantiles(tuned[!out, ], "trend")
  held_out$remaining[out] <- tuned$remaining[out]
  for (level in c(80, 95)) {
    rows <- inside$completion_intervals(tuned[out, ], "trend", level / 100,
                                        others)
    total <- rows$observed + rows$actual
    held_out[out, paste0("in_", level)] <-
      total >= rows$lower & total <= rows$upper
  }
}
error <- held_out$remaining - held_out$actual
scores <- aggregate(
  data.frame(bias = error, mae = abs(error), linear,
             held_out[c("in_80", "in_95")]),
  cases[c("cut_age", "source")], mean
)
show("Left out", transform(scores, gain = 1 - mae / linear))
by_code <- aggregate(
  data.frame(mae = abs(error), linear, held_out["in_80"]),
  cases[c("code", "source")], mean
)
show("Left out, by population", do.call(rbind, lapply(
  split(by_code, by_code$source), function(x) {
    data.frame(source = x$source[1], populations = nrow(x),
               beats_linear = sum(x$mae < x$linear), least_in_80 = min(x$in_80),
               most_in_80 = max(x$in_80))
  }
)))

# Data that played no part in the tuning -------------------------------------

quick <- c("trend", "linear", "freeze")
rescore <- function(cohorts) {
  error <- cohorts$estimate - cohorts$actual
  covered <- cohorts$actual >= cohorts$lower & cohorts$actual <= cohorts$upper
  aggregate(cbind(bias = error, mae = abs(error), coverage = covered,
                  in_95 = cohorts$in_95),
            cohorts[c("method", "cut_age")], mean)
}
to_40 <- backtest(subset(sources$HFD, age < 40), method = quick, cut_ages = 30,
                  partial = TRUE)
young <- as.data.frame(attr(to_40, "cohorts"))
last_year <- tapply(hfd$year, hfd$code, max)
young <- young[young$cohort + 49 > last_year[as.character(young$code)], ]
show(paste(nrow(young) / 3, "younger HFD cohorts, up to age 40"),
     rescore(young))

both_levels <- function(data, ...) {
  cbind(backtest(data, ...), in_95 = backtest(data, level = 0.95, ...)$coverage)
}
show("HFD, five-year ages by single years",
     both_levels(five_by_one, method = quick))

by_cohort <- with(sources$HFD, data.frame(code, cohort = year - age, age, rate))
lived <- with(by_cohort, ave(rate, code, cohort, age %/% 5, FUN = length) == 5)
by_cohort <- aggregate(rate ~ code + cohort + age,
                       transform(by_cohort, age = age %/% 5 * 5)[lived, ], mean)
show("HFD, yearly cohorts in five-year ages",
     both_levels(by_cohort, by = "code", method = quick))

for (name in names(sources)) {
  show(paste(name, "at both levels"), both_levels(sources[[name]]))
}

japan <- subset(sources$HFD, code == un_codes[["JPN"]])
show("Japan's cohort of 1942, cut at 1966 and complete", rbind(
  subset(complete_cohorts(subset(japan, year <= 1966)), cohort == 1942),
  subset(complete_cohorts(japan), cohort == 1942)
))

# Survey noise: Poisson births on the HFD's rates, against the true totals ---

set.seed(1)
truth <- attr(backtest(sources$HFD, method = "freeze"), "cohorts")
case <- function(rows) paste(rows$code, rows$cohort, rows$cut_age)
for (women in c(200, 2000)) {
  noisy <- sources$HFD[c("code", "year", "age")]
  noisy$exposure <- women
  noisy$births <- rpois(nrow(noisy), women * sources$HFD$rate)
  table <- c(inside$completion_tables(noisy, "code"), source = "noisy")
  cohorts <- do.call(rbind, lapply(methods, function(method) {
    rows <- forecasts(table, method, c(30, 35))
    wide <- inside$completion_intervals(rows, method, 0.95)
    rows <- inside$completion_intervals(rows, method, 0.8)
    rows$actual <- truth$actual[match(case(rows), case(truth))]
    cbind(rows, method,
          in_95 = wide$lower <= rows$actual & rows$actual <= wide$upper)
  }))
  show(paste(women, "women at each age"), rescore(cohorts))
}

# Whole surveys, drawn from the bundled made-up rates: women and their clusters
# differ in fertility, and weights vary ---------------------------------------

set.seed(1)
true_rates <- example_data("simulated_rates")
true_rate <- xtabs(rate ~ age + year, true_rates)
draw_survey <- function(size = 4000, clusters = 200) {
  women <- data.frame(
    id = seq_len(size), born = 1393 - sample(181:599, size, TRUE),
    interview = 1393, cluster = rep_len(seq_len(clusters), size)
  )
  women$weight <- runif(clusters, 0.5, 1.5)[women$cluster]
  # Births follow the cohort's diagonal, at most one in a year of age.
  lived <- expand.grid(id = women$id, age = 15:49)
  lived$date <- women$born[lived$id] + 12 * lived$age +
    sample(0:11, nrow(lived), TRUE)
  lived <- lived[lived$date < 1393, ]
  frailty <- runif(size, 0.5, 1.5) * runif(clusters, 0.7, 1.3)[women$cluster]
  cell <- cbind(lived$age, 1900 + (lived$date - 1) %/% 12)
  rate <- true_rate[matrix(as.character(cell), ncol = 2)] * frailty[lived$id]
  suppressWarnings(suppressMessages(
    birth_history(women, lived[runif(nrow(lived)) < rate, c("id", "date")])
  ))
}
true_totals <- subset(complete_cohorts(true_rates), cut_age == 50)
surveys <- do.call(rbind, replicate(40, simplify = FALSE, {
  survey <- draw_survey()
  forms <- list(
    periods = period_rates(survey, years = 1981:2015, width = 1),
    cohorts = cohort_rates(survey), grouped = cohort_rates(survey, width = 5)
  )
  do.call(rbind, Map(function(rates, form) {
    rows <- suppressWarnings(complete_cohorts(rates, level = 0.95))
    rows <- rows[rows$status == "ok", ]
    truth <- approx(true_totals$cohort, true_totals$estimate,
                    (rows$born_from + rows$born_to) / 2)$y
    data.frame(form, mae = abs(rows$estimate - truth),
               in_95 = rows$lower <= truth & truth <= rows$upper)
  }, forms, names(forms)))
}))
show("Surveys of 4,000 women",
     aggregate(cbind(mae, in_95) ~ form, surveys, mean))
