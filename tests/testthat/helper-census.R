# A census of a population whose total fertility fell from 6 to 4 in the fifteen
# years before 2000, under high and constant mortality. It is integrated over
# quarters of a year, and orphans are its only unlinked children.
simulated_census <- function() {
  l <- function(age) exp(-0.1 * age^0.3 - (age / 75)^4)
  shape <- function(age) stats::dbeta((age - 15) / 35, 2, 3.5) / 35
  born <- function(age) 1e5 * exp(-0.025 * age)
  fine <- seq(1 / 8, 80, by = 1 / 4)
  grid <- expand.grid(mother = fine, child = fine[fine < 15])
  then <- pmax(grid$mother - grid$child, 0)
  each <- born(grid$mother) * shape(then) * (4 + 2 * grid$child / 15) *
    l(grid$child) / 16
  own <- tapply(each * l(grid$mother), floor(grid), sum)[16:65, ]
  children <- as.vector(tapply(each * l(then), floor(grid$child), sum))
  women <- as.vector(tapply(born(fine) * l(fine) / 4, floor(fine), sum))
  counts <- rbind(own, children - colSums(own))
  dimnames(counts) <- list(NULL, paste0("child_", 0:14))
  list(
    life = data.frame(age = 0:79, lx = l(0:79),
                      Lx = as.vector(tapply(l(fine), floor(fine), mean))),
    tfr = 4 + 2 * (14:0 + 0.5) / 15,
    pattern = data.frame(age = 15:49, rate = shape(15:49 + 0.5)),
    orphan_free = colSums(own) / children,
    pyramid = data.frame(age = 0:79, women = c(children / 2, women[-(1:15)]),
                         men = c(children / 2, rep(NA, 65))),
    tabulation = data.frame(age = c(15:64, NA), women = c(women[16:65], NA),
                            counts)
  )
}

argentina_areas <- function() {
  areas <- example_data("argentina_1980_ages")
  areas$age <- as.numeric(sub("\\D.*", "", areas$age))
  areas
}

argentina_pyramid <- function() {
  stats::aggregate(cbind(female, male) ~ age, argentina_areas(), sum)
}

# Michoacan's roster, less the pointers that are rejected.
clean_roster <- function() {
  roster <- example_data("michoacan_2020_roster")
  suppressMessages(suppressWarnings(link_mothers(roster)))[names(roster)]
}

mexico_history <- function() {
  birth_history(example_data("mexico_2014_women"),
                example_data("mexico_2014_births"), weight = "weight",
                cluster = "cluster", stratum = "stratum")
}

quietly <- suppressMessages

totals_of <- function(rates) {
  fertility_summary(rates)$tfr
}
