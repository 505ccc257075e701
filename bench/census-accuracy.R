# The census methods beside figures worked out independently, on tables that are
# too long to bundle. Each line gives the largest relative gap.
#   Rscript bench/census-accuracy.R FOLDER
source("bench/tools.R")

recomputed <- read_data("census_recomputed_only.csv")
figure <- function(example, quantity, column = "recomputed") {
  rows <- recomputed$example == example & recomputed$quantity == quantity
  recomputed[[column]][rows]
}
report_gap <- function(label, ours, theirs) {
  stopifnot(length(ours) == length(theirs), length(ours) > 0)
  cat(sprintf("%-58s %.1e\n", label, max(abs(ours / theirs - 1))))
}
quiet <- function(code) suppressMessages(suppressWarnings(code))
totals <- function(rates) rev(fertility_summary(rates)$tfr)

reverse <- function(inputs) {
  input <- split(inputs, inputs$input)
  standard <- function(part) data.frame(age = part$index, lx = part$value)
  years <- c(1995, 1990, 1985)
  tables <- function(sex, ...) {
    cbind(sex, brass_life_table(..., year = years))
  }
  life <- rbind(
    tables("both", input$q5$value, NULL, standard(input$child_standard)),
    tables("female", NULL, input$q45$value, standard(input$women_standard))
  )
  girls <- c(rep(0, 10), rep(input$women$value[1] / 5, 5))
  people <- data.frame(
    age = c(0:14, seq(15, 60, 5)), women = c(girls, input$women$value[-1]),
    men = c(input$children$value - girls, rep(NA, 10))
  )
  patterns <- rbind(input$pattern, input$pattern_before)
  pattern <- data.frame(year = ifelse(patterns$input == "pattern", 1999, 1985),
                        age = patterns$index, rate = patterns$value)
  rev(quiet(reverse_survival(people, 2000, life, pattern))$tfr)
}
cambodia <- reverse(read_data("census_cambodia_2008_inputs.csv"))
results <- read_data("census_cambodia_2008_results.csv")
report_gap("Reverse survival, Cambodia", cambodia, results$tfr)
report_gap("  against fertestr", cambodia, results$fertestr_tfr)
simulated <- reverse(read_data("census_simulated_reverse_survival.csv"))
report_gap("Reverse survival, simulated", simulated,
           figure("simulated", "reverse_survival_tfr"))
report_gap("  against the truth", simulated,
           figure("simulated", "reverse_survival_tfr", "truth"))

own <- function(table, children, ...) {
  women <- data.frame(sex = "female", age = 15:64, Lx = table$women_Lx[1:50])
  life <- vctrs::vec_rbind(women, cbind(sex = "both", children))
  quiet(own_children(table, 2000, life, ...))
}
results <- read_data("census_colombia_1978_results.csv")
children <- data.frame(age = 0:14, Lx = results$child_Lx)
counts <- read_data("census_colombia_1978_own_children.csv")
colombia <- function(...) totals(own(counts, children, ...))
report_gap("Own children, Colombia, single years", colombia(width = 1),
           results$tfr_single_ages)
report_gap("  against fertestr", colombia(width = 1),
           results$fertestr_tfr_midyear)
report_gap("Own children, Colombia, periods", colombia(span = 5),
           figure("colombia_1978", "tfr"))
west <- rbind(c(0, 1), read_data("census_west_e50_standard.csv"))
counts <- read_data("census_simulated_own_children.csv")
for (estimator in c("conventional", "timaeus")) {
  ours <- totals(own(counts, west, width = 1, span = 5, estimator = estimator))
  quantity <- paste0("own_tfr_", estimator)
  report_gap(paste("Own children, simulated,", estimator), ours,
             figure("simulated", quantity))
  report_gap("  against the truth", ours,
             figure("simulated", quantity, "truth"))
}
deaths <- subset(example_data("wpp2024_mortality"),
                 area == "Mexico" & year == 2005)
report_gap("Own children, Mexico 2010", totals(quiet(own_children(
  read_data("census_mexico_2010_own_children.csv"), 2010.7, deaths, span = 5
))), figure("mexico_2010", "tfr"))

pairs <- read_data("census_simulated_two_censuses.csv")
for (pair in split(pairs, paste(pairs$scenario, pairs$interval))) {
  census <- function(which) {
    data.frame(age = pair$age, parity = pair[[paste0("parity_", which)]],
               rate = pair[[paste0("asfr_", which)]])
  }
  cohort <- quiet(synthetic_cohort(census("first"), census("second"),
                                   pair$interval[1]))
  total <- function(f_ages) {
    glance(fit_zaba(cohort, f_ages = f_ages, p_ages = seq(15, 30, 5)))$tfr
  }
  name <- paste0(pair$scenario[1], "_", pair$interval[1])
  report_gap(paste("Two censuses,", name),
             c(total(seq(15, 30, 5)), total("none")),
             c(figure(name, "synthetic_gompertz"),
               figure(name, "parity_increments")))
}

projected <- function(table, age) {
  ratios <- quiet(project_progression(table))
  ratios$ratio[ratios$age == age & ratios$parity < 5]
}
for (age in seq(20, 35, 5)) {
  report_gap(paste("Projected ratios, simulated, age", age),
             projected(read_data("census_simulated_orders.csv"), age),
             figure("simulated", paste0("projected_ratio_", age)))
}
orders <- read_data("census_mexico_2004_2014_orders.csv")
report_gap("Projected ratios, Mexico 2004",
           projected(orders[orders$year == 2004, ], 35),
           figure("mexico_2004", "projected_ratio_35"))

pyramids <- subset(read_data("census_pyramids_hmd_hfd.csv"),
                   in_error_table == 1)
people <- with(pyramids, data.frame(
  id = rep(seq_along(pop), each = 5), age = c("0-4", "5-14", "15-24", "25-34",
                                              "35-49"),
  women = c(rbind(children_0_4, 0, women_15_49 - women_25_34, women_25_34, 0)),
  men = 0, q5 = rep(q0, each = 5)
))
for (adjusted in c(FALSE, TRUE)) {
  implied <- implied_tfr(people, "id", q5 = if (!adjusted) 0)
  for (name in c("itfr", "xtfr")) {
    error <- 100 * abs(implied[[name]] / pyramids$tfr_5_years - 1)
    cat(sprintf("%s%s: median error %.2f%%, 90th percentile %.2f%%\n", name,
                if (adjusted) " with infant mortality" else "", median(error),
                quantile(error, 0.9)))
  }
}
