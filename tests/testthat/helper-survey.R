# A seeded survey with weights, clusters, strata and two areas.
random_survey <- function(n = 300, seed = 1) {
  withr::local_seed(seed)
  cluster <- sample(12, n, replace = TRUE)
  women <- data.frame(
    id = sample(n), interview = 1400 + cluster %% 3, cluster = cluster,
    stratum = (cluster - 1) %/% 4, weight = stats::runif(n, 0.5, 2),
    area = ifelse(cluster > 2 & stats::runif(n) < 0.7, "town", "farm")
  )
  women$born <- women$interview - sample(180:599, n, replace = TRUE)
  mother <- sample(n, 2 * n, replace = TRUE)
  lived <- women$interview[mother] - women$born[mother] - 168
  date <- women$interview[mother] - floor(stats::runif(2 * n) * lived)
  list(women = women, births = data.frame(id = women$id[mother], date = date))
}

random_history <- function(...) {
  do.call(birth_history, random_survey(...))
}

# The slow way: a row for each month that each woman lived before her interview.
woman_months <- function(survey) {
  women <- survey$women
  lived <- women$interview - women$born
  months <- women[rep(seq_along(lived), lived), ]
  months$date <- months$born + sequence(lived) - 1
  months$age <- (months$date - months$born) %/% 12
  months$births <- tabulate(
    match(paste(survey$births$id, survey$births$date),
          paste(months$id, months$date)),
    nrow(months)
  )
  months[months$age %in% 15:49, ]
}

dhs_rates_data <- function(name) {
  testthat::skip_if_not(nzchar(system.file(package = "DHS.rates")))
  get(utils::data(list = name, package = "DHS.rates", envir = environment()))
}

# Period rates given by a function of age and year.
rate_surface <- function(rate, years = 1950:2000, width = 1) {
  data <- expand.grid(age = seq(15, 49, width), year = years)
  data$rate <- rate(data$age, data$year)
  data
}

hump <- function(age, year = NULL) {
  2 * stats::dgamma(age - 13, shape = 6, scale = 2.5)
}

# The simulated recode, as one round of a country's surveys.
simulated_round <- function(v000, months_later = 0) {
  recode <- as.data.frame(example_data("simulated_survey"))
  dates <- grep("^(v008|v011|b3_)", names(recode))
  recode[dates] <- recode[dates] + months_later
  recode$v201 <- rowSums(!is.na(recode[startsWith(names(recode), "b3_")]))
  cbind(recode, v000 = v000)
}

# A design of the survey package, for rows that have the columns of the women.
peer_design <- function(rows, variance = "linearised") {
  testthat::skip_if_not_installed("survey")
  design <- survey::svydesign(
    ~cluster, strata = if (variance == "linearised") ~stratum,
    weights = ~weight, data = rows
  )
  if (variance == "linearised") {
    return(design)
  }
  survey::as.svrepdesign(design, type = "JK1", mse = TRUE)
}
