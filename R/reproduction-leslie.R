#' The Leslie matrix
#'
#' The matrix that carries a population, in age groups of equal width, forward
#' by that many years. With person-years \eqn{L} and rates of daughters \eqn{m},
#' group \eqn{j} survives with \eqn{S_j = L_{j+1} / L_j}{S[j] = L[j+1] / L[j]},
#' and the first row is
#' \eqn{L_1 (m_j + S_j m_{j+1}) / 2}{L[1] (m[j] + S[j] m[j+1]) / 2}.
#'
#' The groups run from age 0 to the end of the life table. If that is open, the
#' last two groups both pass into the open one with
#' \eqn{L_n / (L_{n-1} + L_n)}{L[n] / (L[n-1] + L[n])}. If it is closed, people
#' leave from the last group, which does not change the growth rate.
#' `reproduction_rates(method = "leslie")` gives that rate without the matrix.
#'
#' @inheritParams reproduction_rates
#' @param width Width of the age groups and length of a step, in whole years.
#' @return A square matrix whose rows and columns are named by the starting
#'   ages. For a table with keys, a list of matrices named by the keys, with
#'   `NULL` for a schedule that failed.
#' @inherit reproduction_rates references
#' @family reproduction
#' @export
#' @examples
#' leslie <- leslie_matrix(example_data("sweden_1993"))
#' round(leslie[1:6, 1:6], 4)
#' Re(eigen(leslie)$values[1])
leslie_matrix <- function(data, life_table = NULL, by = NULL, sex_ratio = 1.05,
                          daughters_only = NULL, width = 5, sex = "female",
                          partial = FALSE) {
  width <- check_number(width, min = 1, max = oldest_age, whole = TRUE)
  parents <- one_sex_batch(data, life_table, by, sex_ratio, daughters_only, sex,
                           partial)
  check_result_size(parents$n * (max(parents$life$data$age) %/% width + 1)^2)
  result <- cpp_leslie_matrix(parents, width, batch_control("Building"))
  report_failures(result$status, parents$keys, "build the matrix of",
                  c(leslie_reasons, reproduction_reasons))
  matrices <- Map(
    leslie_from_rows, split(result$columns$fertility, result$schedule),
    split(result$columns$survival, result$schedule), width
  )
  if (length(parents$by) == 0L) {
    return(matrices[[1L]])
  }
  rlang::set_names(matrices, key_labels(parents$keys, names = FALSE))
}

leslie_reasons <- c(
  coarse_groups = paste(
    "births fall in the first age group or past the last closed one; use",
    "narrower groups that go on beyond the childbearing ages"
  ),
  unmatched_keys = "there is no population with these keys; add one"
)

leslie_from_rows <- function(fertility, survival, width) {
  if (anyNA(fertility)) {
    return(NULL)
  }
  groups <- seq_along(fertility)
  ages <- (groups - 1) * width
  leslie <- matrix(0, length(ages), length(ages), dimnames = list(ages, ages))
  leslie[1L, ] <- fertility
  leslie[cbind(pmin(groups + 1L, length(groups)), groups)] <- survival
  leslie
}

#' Project a population towards its stable form, and its momentum
#'
#' `leslie_projection()` multiplies a population of one sex by its
#' [leslie_matrix()] again and again, with no migration.
#'
#' `population_momentum()` scales all fertility rates so that the net rate is 1,
#' and gives the size at which that projection would level off, over the present
#' size. The limit is exact: the births still expected of those now alive, over
#' the mean age of childbearing, times the expectation of life.
#'
#' The population must start at age 0, and its last group is taken as open. The
#' step is its widest closed group; narrower ones, such as 0 and 1-4, are
#' combined. Mortality must run from age 0 to an open group.
#'
#' @inheritParams reproduction_rates
#' @param population A data frame with `age` and `population`, and any of the
#'   keys. By default, the `population` column of `data`. A column `women` (or
#'   `men`, where `sex = "male"`) is used in its place.
#' @param horizon Years to project, at most 10,000. It is rounded up to a whole
#'   number of steps.
#' @param replacement Scale fertility to a net rate of 1 from the start?
#' @return `leslie_projection()` gives the keys, `time` in years from the start,
#'   `age`, `width`, `population`, its `share` of that time's total, the
#'   `stable_share` that it tends to, and `status`.
#'
#'   `population_momentum()` gives the keys, `momentum`, the present
#'   `population`, the ultimate `stationary_population`, and for the unscaled
#'   rates `nrr`, the yearly growth rate `leslie_rate`, and the `distance` from
#'   the stable shape: half the sum of the absolute gaps between shares. Then
#'   comes `status`.
#' @inherit reproduction_rates references
#' @seealso [autoplot.fecundr_stable()] for the plot.
#' @family reproduction
#' @export
#' @examples
#' sweden <- example_data("sweden_1993")
#' plot(leslie_projection(sweden, horizon = 100))
#' population_momentum(sweden)
leslie_projection <- function(data, life_table = NULL, population = NULL,
                              by = NULL, sex_ratio = 1.05,
                              daughters_only = NULL, horizon = 100,
                              replacement = FALSE, sex = "female",
                              partial = FALSE) {
  horizon <- check_number(horizon, min = 0, max = 1e4)
  check_flag(replacement)
  parents <- one_sex_batch(data, life_table, by, sex_ratio, daughters_only, sex,
                           partial)
  people <- leslie_population(population, data, parents, sex)
  steps <- horizon / people$data$width[first_rows(people)] + 2
  rows <- (steps * diff(people$offsets))[people$table]
  check_result_size(round(sum(rows, na.rm = TRUE)))
  result <- cpp_leslie_projection(parents, people, horizon, replacement,
                                  batch_control("Projecting"))
  reproduction_table(result, parents$keys, "project", "fecundr_projection",
                     leslie_reasons)
}

#' @rdname leslie_projection
#' @export
population_momentum <- function(data, life_table = NULL, population = NULL,
                                by = NULL, sex_ratio = 1.05,
                                daughters_only = NULL, sex = "female",
                                partial = FALSE) {
  parents <- one_sex_batch(data, life_table, by, sex_ratio, daughters_only, sex,
                           partial)
  result <- cpp_population_momentum(
    parents, leslie_population(population, data, parents, sex),
    batch_control("Projecting")
  )
  reproduction_table(result, parents$keys, "project", reasons = leslie_reasons)
}

# Each population in groups of one width from age 0, and the `table` that each
# schedule uses.
leslie_population <- function(population, data, parents, sex) {
  table <- population %||% data
  column <- people_column(table, sex)
  if (is.null(population) && !column %in% names(data)) {
    abort_fecundr("missing_column", c(
      "A population is needed.",
      i = "Give {.arg population}, or add a column {.var population}."
    ))
  }
  arg <- if (is.null(population)) "data" else "population"
  batch <- companion_batch(table, parents$by, arg, column)
  people <- within_table(arg, check_people(batch, column))
  totals <- cpp_sum_runs(people, batch$offsets)
  check_some_people(totals, batch$keys, "population")
  age <- batch$data$age
  ids <- group_ids(batch)
  last <- last_rows(batch)
  width <- replace(batch$data$width, last, 0)
  step <- width[order(ids, width)][last][ids]
  group <- floor(age / step + 1e-8)
  fits <- step > 0 & age + width <= (group + 1) * step + 1e-8
  fits[last] <- fits[last] & abs(age - group * step)[last] < 1e-8
  fits[first_rows(batch)][age[first_rows(batch)] > 0] <- FALSE
  if (!all(fits)) {
    abort_fecundr("population_ages", c(
      "The population must start at age 0, in groups that combine into equal
       ones.",
      x = "It does not {locate_row(batch, which(!fits)[1])}.",
      i = "Give single ages or five-year groups from 0 on."
    ))
  }
  runs <- cpp_run_offsets(list(ids, group), length(ids))
  ends <- runs[-1L]
  list(
    data = list(age = (group * step)[ends], width = step[ends],
                population = cpp_sum_runs(people, runs)),
    n = batch$n, offsets = cpp_run_offsets(list(ids[ends]), length(ends)),
    table = match_companion(parents$keys, batch)
  )
}
