# Tables by parity and tempo against the Human Fertility Database, and the
# coverage of adjust_tempo()'s errors: see docs/parity-tables.md.
# Rscript bench/parity-tables.R <data folder>
source("bench/tools.R")

failed <- FALSE
gap <- function(what, ours, theirs, tolerance) {
  known <- !is.na(theirs)
  worst <- max(abs(ours - theirs)[known])
  met <- isTRUE(worst <= tolerance)
  failed <<- failed || !met
  cat(sprintf("%-40s %5d values, largest gap %.5f of %.5f%s\n", what,
              sum(known), worst, tolerance, if (met) "" else "  FAILED"))
}

# Our totals and orders beside the published ones, which end in ".hfd".
beside <- function(totals, orders, published) {
  totals$order <- "all"
  columns <- intersect(names(totals), names(orders))
  ours <- rbind(as.data.frame(totals)[columns], as.data.frame(orders)[columns])
  merge(ours, published, c("pop", "year", "order"), suffixes = c("", ".hfd"))
}

inputs <- read_data("parity_period_inputs.csv")
inputs$at_risk <- inputs$women_at_risk
published <- read_data("parity_period_published.csv")
tables <- fertility_table(inputs, "pop")
both <- beside(parity_summary(tables, by_order = FALSE), parity_summary(tables),
               published)
gap("PATFR", both$tfr, both$patfr, 0.0006)
gap("Table mean ages", both$mean_age, both$table_mean_age, 0.007)

tempo <- function(...) {
  list(adjust_tempo(inputs, "pop", ...),
       adjust_tempo(inputs, "pop", by_order = TRUE, ...))
}
feeney <- tempo()
both <- beside(feeney[[1]], feeney[[2]], published)
gap("Total fertility", both$tfr, both$tfr.hfd, 0.0006)
gap("Ordinary mean ages", both$mean_age, both$mean_age.hfd, 0.02)
inner <- both$status != "end_year"
gap("Bongaarts-Feeney", both$tfr_adjusted[inner], both$adjusted_tfr[inner],
    0.001)
sobotka <- tempo(method = "bongaarts_sobotka")
both <- beside(sobotka[[1]], sobotka[[2]],
               read_data("parity_tfrp_recomputed.csv"))
gap("TFRp* (recomputed, not published)", both$tfr_adjusted, both$tfrp_star,
    0.0001)

hfd <- read_data("parity_period_tables.csv")
hfd <- hfd[with(hfd, order(pop, year, order, age)), ]
ours <- fertility_table(transform(hfd, mx = hfd_m), "pop")
gap("Period q", ours$qx, hfd$hfd_q, 0.00002)
gap("Period l, L, b and Sb, per 10,000",
    1e4 * unlist(ours[c("lx", "years_lived", "bx", "Sbx")]),
    unlist(hfd[c("hfd_l", "hfd_lived", "hfd_b", "hfd_sb")]), 1)

hfd <- read_data("parity_cohort_tables.csv")
hfd <- hfd[with(hfd, order(pop, cohort, order, age)), ]
ours <- fertility_table(hfd, "pop", "cohort")
seen <- !is.na(hfd$rate)
gap("Cohort l, b and Sb, per 10,000",
    1e4 * unlist(ours[seen, c("lx", "bx", "Sbx")]),
    unlist(hfd[seen, c("hfd_l", "hfd_b", "hfd_sb")]), 1)
many <- which(hfd$hfd_l >= 100)
gap("Cohort m, where l is 100 or more", ours$mx[many], hfd$hfd_m[many], 0.00005)

# Only these cohorts' totals are at hand, so each is spread over the ages.
hfd <- read_data("parity_cohort_published.csv")
spread <- merge(hfd, data.frame(age = 15:49))
spread$bx <- spread$completed / 35
both <- merge(parity_summary(spread, "pop"), hfd, c("pop", "cohort", "order"))
gap("Cohort progression ratios", both$ratio, both$progression, 0.003)

cat("\nMean change from one year to the next\n")
step <- function(x) {
  mean(abs(unlist(tapply(x, feeney[[1]]$pop, diff))), na.rm = TRUE)
}
print(round(c(observed = step(feeney[[1]]$tfr),
              bongaarts_feeney = step(feeney[[1]]$tfr_adjusted),
              tfrp_star = step(sobotka[[1]]$tfr_adjusted)), 3))

cat("\nPoisson births, with Czechia's rates and parities of 1999-2001\n")
truth <- subset(inputs, pop == "CZE" & year %in% 1999:2001,
                c(year, order, age, births, at_risk))
set.seed(1)
for (women in c(1e4, 2e4, 5e4, 1e5, 2e5, 1e6)) {
  scaled <- truth
  scaled[4:5] <- truth[4:5] * 3 * women / sum(truth$at_risk)
  draws <- vctrs::vec_rep(scaled, 1000)
  draws$draw <- rep(1:1000, each = nrow(scaled))
  draws$births <- rpois(nrow(draws), draws$births)
  for (method in c("bongaarts_feeney", "bongaarts_sobotka")) {
    target <- adjust_tempo(truth, method = method)$tfr_adjusted[2]
    got <- suppressWarnings(adjust_tempo(draws, "draw", method = method))
    got <- got[got$year == 2000, ]
    held <- abs(got$tfr_adjusted - target) < qnorm(0.975) * got$se_adjusted
    cat(sprintf("%7.0f women, %-17s: %5.1f%% given, of which %.1f%% covered\n",
                women, method, 100 * mean(!is.na(got$tfr_adjusted)),
                100 * mean(held, na.rm = TRUE)))
  }
}
if (failed) quit(status = 1)
