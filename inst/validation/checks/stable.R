# The textbook examples of Egypt, the United States and Sweden.
results <- example_data("stable_textbook_results")
check <- function(label, example, quantity, ours) {
  rows <- results[results$example == example & results$quantity == quantity, ]
  compare(label, rows$published, ours, rows$tolerance[1])
}

egypt <- reproduction_rates(example_data("egypt_1997"))
counted <- reproduction_rates(example_data("usa_1991_births"))
usa <- example_data("usa_1991")
lotka <- reproduction_rates(usa)
start <- leslie_projection(usa, horizon = 0)
sweden <- example_data("sweden_1993")
women <- with(leslie_projection(sweden, horizon = 10), split(population, time))
eigenvalue <- function(leslie) Re(eigen(leslie)$values[1])

rbind(
  check("Egypt, net rate", "egypt_1997", "nrr", egypt$nrr),
  check("Egypt, intrinsic rate", "egypt_1997", "r", egypt$intrinsic_rate),
  check("Egypt, stable mean age", "egypt_1997", "stable_mean_age",
        egypt$stable_mean_age),
  check("United States, gross rate from counts", "usa_1991_reproduction", "grr",
        counted$grr),
  check("United States, net rate from counts", "usa_1991_reproduction", "nrr",
        counted$nrr),
  check("United States, net rate", "usa_1991_stable", "nrr", lotka$nrr),
  check("United States, intrinsic rate", "usa_1991_stable", "r",
        lotka$intrinsic_rate),
  check("United States, stable mean age", "usa_1991_stable", "stable_mean_age",
        lotka$stable_mean_age),
  check("United States, stable birth rate", "usa_1991_stable", "birth_rate",
        stable_rates(usa)$birth_rate),
  check("United States, stable shares", "usa_1991_stable", "stable_share",
        stable_population(usa)$share),
  check("United States, Leslie eigenvalue", "usa_1991_stable", "leslie_lambda",
        eigenvalue(leslie_matrix(usa))),
  check("United States, Leslie growth rate", "usa_1991_stable", "leslie_r",
        reproduction_rates(usa, method = "leslie")$intrinsic_rate),
  check("United States, Leslie stable shares", "usa_1991_stable",
        "leslie_stable_share", start$stable_share),
  check("Sweden, women by age in 1998", "sweden_1993", "women_1998",
        women[[2]]),
  check("Sweden, women by age in 2003", "sweden_1993", "women_2003",
        women[[3]]),
  check("Sweden, women in 1998", "sweden_1993", "total_1998", sum(women[[2]])),
  check("Sweden, women in 2003", "sweden_1993", "total_2003", sum(women[[3]])),
  check("Sweden, Leslie eigenvalue", "sweden_1993", "leslie_lambda",
        eigenvalue(leslie_matrix(sweden))),
  check("Sweden, Leslie growth rate", "sweden_1993", "leslie_r",
        population_momentum(sweden)$leslie_rate)
)
