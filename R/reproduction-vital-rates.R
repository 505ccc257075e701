#' Crude and standardised birth and death rates
#'
#' A crude rate is the year's events over the mid-year population. A
#' standardised rate is the crude rate that a standard population would have at
#' the observed rates by age:
#' \eqn{\sum m S / \sum S}{sum(m S) / sum(S)} for rates \eqn{m} and standard
#' numbers \eqn{S}. Natural increase is the birth rate less the death rate. The
#' general fertility rate is all births over the women of childbearing age.
#'
#' Births are standardised with rates per woman if both tables have `women`, and
#' otherwise with rates per person.
#'
#' @inheritParams reproduction_rates
#' @param data A data frame with a row for each age group: `age`, `population`
#'   (both sexes), and `births` by age of mother, `deaths` or both. A column
#'   `women` adds the general fertility rate. Use 0, not `NA`, where there are
#'   no births. Without `age`, rows are added up as they are, and `women` must
#'   count only those of childbearing age.
#' @param standard The standard population: a data frame with `age` in the same
#'   groups, `population` and perhaps `women`, and any of the keys. `"pooled"`
#'   uses the sum of all the populations in `data`.
#' @param fertile_ages The exact ages at which childbearing starts and ends.
#' @return A data frame with the keys, the total `population`, and those of
#'   these rates per person per year that the data allow: `birth_rate`,
#'   `death_rate`, `natural_increase`, `gfr`, `standardised_birth_rate`,
#'   `standardised_death_rate` and `standardised_increase`.
#' @inherit reproduction_rates references
#' @family reproduction
#' @export
#' @examples
#' # Made-up towns with the same rates by age, one younger than the other
#' towns <- data.frame(
#'   town = rep(c("young", "old"), each = 3),
#'   age = c(0, 15, 50), width = c(15, 35, 40),
#'   population = c(4000, 5000, 1000, 2000, 4000, 4000),
#'   women = c(2000, 2500, 500, 1000, 2000, 2000),
#'   births = c(0, 250, 0, 0, 200, 0), deaths = c(20, 10, 30, 10, 8, 120)
#' )
#' vital_rates(towns, standard = "pooled", by = "town")
vital_rates <- function(data, standard = NULL, by = NULL,
                        fertile_ages = c(15, 50)) {
  fertile_ages <- check_fertile_ages(fertile_ages)
  batch <- vital_batch(data, by, need_ages = !is.null(standard))
  total <- function(x) if (!is.null(x)) cpp_sum_runs(x, batch$offsets)
  people <- check_some_people(total(batch$data$population), batch$keys,
                              "population")
  births <- total(batch$data[["births"]])
  rates <- list(population = people)
  rates[c("birth_rate", "death_rate")] <- list(
    births / people, total(batch$data[["deaths"]]) / people
  )
  rates$natural_increase <- rates$birth_rate - rates$death_rate
  if (all(c("births", "women") %in% names(batch$data))) {
    women <- total(batch$data$women * vital_fertile_rows(batch, fertile_ages))
    rates$gfr <- births / check_some_people(women, batch$keys, "women")
  }
  if (!is.null(standard)) {
    rates <- c(rates, vital_standardised(batch, standard))
  }
  # A rate whose events were not given has come out empty.
  keyed_table(batch$keys, rates[lengths(rates) > 0L])
}

vital_counts <- c("population", "women", "births", "deaths")

vital_batch <- function(data, by, need_ages) {
  check_table(data, c("population", if (need_ages) "age"))
  if (!any(c("births", "deaths") %in% names(data))) {
    abort_fecundr("missing_column", c(
      "{.arg data} needs a column {.var births} or {.var deaths}.",
      x = "Its columns are {.var {names(data)}}."
    ))
  }
  by <- resolve_keys(data, by, c(schedule_columns, vital_counts))
  aged <- "age" %in% names(data)
  batch <- if (aged) age_batch(data, by) else group_rows(data, by)
  for (name in intersect(vital_counts, names(data))) {
    batch$data[[name]] <- check_count(batch, name)
  }
  late <- which(batch$data[["age"]][first_rows(batch)] > 0)
  if (length(late) > 0L) {
    warn_fecundr("partial_ages", c(
      "The population does not start at age 0, so these are not the rates of a
       whole population.",
      x = "It starts {locate_row(batch, first_rows(batch)[late[1]])}."
    ))
  }
  batch
}

check_some_people <- function(totals, keys, name) {
  if (any(totals == 0)) {
    abort_fecundr("value", c(
      "{.var {name}} must not be zero at all the ages used.",
      x = "It is{for_keys(keys, which(totals == 0)[1])}."
    ))
  }
  totals
}

check_fertile_ages <- function(fertile_ages) {
  ages <- check_numbers(fertile_ages, above = 0, max = oldest_age)
  if (length(ages) != 2L || ages[1L] >= ages[2L]) {
    abort_argument("fertile_ages", "two exact ages, the younger first", ages)
  }
  ages
}

vital_fertile_rows <- function(batch, ages) {
  start <- batch$data[["age"]]
  if (is.null(start)) {
    return(1)
  }
  inside <- start >= ages[1L] & start + batch$data$width <= ages[2L]
  covered <- cpp_sum_runs(inside * batch$data$width, batch$offsets)
  short <- which(abs(covered - diff(ages)) > 1e-6)
  if (length(short) > 0L) {
    abort_fecundr("fertile_ages", c(
      "The age groups must make up exact ages {ages[1]} to {ages[2]}.",
      x = "They do not{for_keys(batch$keys, short[1])}.",
      i = "Set {.arg fertile_ages} to limits that the groups have."
    ))
  }
  inside
}

vital_standardised <- function(batch, standard) {
  weights <- vital_standard(batch, standard)
  total <- function(x) cpp_sum_runs(x, batch$offsets)
  people <- check_some_people(total(weights$population), batch$keys, "standard")
  standardise <- function(events, base) {
    if (is.null(batch$data[[events]])) {
      return(double())
    }
    at_risk <- batch$data[[base]]
    row <- which(at_risk == 0 & weights[[base]] > 0)[1L]
    if (!is.na(row)) {
      abort_fecundr("value", c(
        "{.var {base}} must be positive wherever the standard's is.",
        x = "It is 0 {locate_row(batch, row)}.",
        i = "Combine that age group with its neighbour."
      ))
    }
    rate <- replace(batch$data[[events]] / at_risk, at_risk == 0, 0)
    total(rate * weights[[base]]) / people
  }
  by_women <- "women" %in% intersect(names(weights), names(batch$data))
  births <- standardise("births", if (by_women) "women" else "population")
  deaths <- standardise("deaths", "population")
  list(standardised_birth_rate = births, standardised_death_rate = deaths,
       standardised_increase = births - deaths)
}

# The standard's `population`, and `women`, beside each row of the batch.
vital_standard <- function(batch, standard) {
  if (identical(standard, "pooled")) {
    counts <- batch$data[intersect(vital_counts[1:2], names(batch$data))]
    standard <- cbind(
      vctrs::vec_unique(batch$data[c("age", "width")]),
      rowsum(counts, vctrs::vec_group_id(batch$data[c("age", "width")]))
    )
  }
  check_class(standard, "data.frame", "a data frame or \"pooled\"")
  other <- companion_batch(standard, batch$by, "standard", "population")
  table <- match_companion(batch$keys, other)
  rows <- vctrs::vec_match(
    data.frame(table = table[group_ids(batch)], age = batch$data$age),
    data.frame(table = group_ids(other), age = other$data$age)
  )
  same <- diff(batch$offsets) == diff(other$offsets)[table] &
    !is.na(cpp_sum_runs(as.double(rows), batch$offsets))
  if (!all(same)) {
    abort_fecundr("standard", c(
      "{.arg standard} must have the same age groups as {.arg data}.",
      x = "It does not{for_keys(batch$keys, which(!same)[1])}.",
      i = "Combine groups in one table until the two agree."
    ))
  }
  columns <- rlang::set_names(intersect(vital_counts[1:2], names(standard)))
  within_table(
    "standard", lapply(columns, function(name) check_count(other, name)[rows])
  )
}
