# The seven five-year groups that the census methods work on.

census_timings <- c("age_at_survey", "age_at_birth")

census_ages <- seq(15, 45, by = 5)

census_reasons <- c(partial_ages = paste(
  "the method needs the seven five-year groups from 15-19 to 45-49; add those",
  "missing, or combine single ages with `group_ages()`"
))

check_census_ages <- function(x, allowed, arg = rlang::caller_arg(x)) {
  if (!is.numeric(x) || length(x) == 0L || !all(x %in% allowed)) {
    abort_argument(arg, paste("some of", toString(allowed)), x,
                   "Name each five-year group by its first age.")
  }
  unique(as.double(x))
}

# Where ages 15-19 are within each schedule, from 0; -1 unless all seven groups
# are there.
census_first_rows <- function(batch) {
  data <- batch$data
  count <- function(rows) tabulate(group_ids(batch)[rows], batch$n)
  whole <- count(data$age %in% census_ages & data$width == 5) == 7L
  replace(count(data$age < 15), !whole, -1L)
}
