# Accuracy of forecast_rates() and its bands: the figures of docs/forecasts.md.
#   Rscript bench/forecast.R FOLDER [write]
# FOLDER is that of bench/cohort-completion.R. "write" renews
# inst/extdata/forecast_coefficients.csv and forecast_errors.csv; install again
# to use them.
source("bench/tools.R")
source("bench/forecast-fit.R")
# lintr cannot see what that file defines.
# nolint start: object_usage_linter.
options(width = 120)

hfd <- as_matrices(read_data("hfd_period.csv"), "pop")
un <- as_matrices(read_data("wpp2019_fertility.csv"), "code")
sets <- list(
  single = make_cases(hfd, 10), grouped = make_cases(group_rates(hfd, 5), 10),
  total = make_cases(group_rates(hfd, 35), 10),
  five_year = make_cases(un, 3, 5),
  five_year_total = make_cases(group_rates(un, 35), 3, 5)
)
sets <- lapply(sets, with_terms)
# In the order of the folds, so that their results can be stacked.
folds <- lapply(sets, function(set) {
  lapply(0:5, function(fold) some_cases(set, set$cases$fold == fold))
})
stacked <- lapply(folds, function(parts) {
  cases <- do.call(rbind, lapply(parts, `[[`, "cases"))
  list(cases = cases, ages = parts[[1]]$ages,
       case = rep(seq_len(nrow(cases)), each = parts[[1]]$ages))
})
outside <- lapply(0:5, function(fold) function(cases, h) cases$fold != fold)
left_out <- lapply(outside, fit_coefficients, sets = sets)

bands <- expand.grid(target = inside$band_targets, method = methods,
                     kind = names(sets), stringsAsFactors = FALSE)[3:1]
bands <- subset(bands, target == "total" | !grepl("total", kind))
parts <- Map(parts_by_fold, folds[bands$kind], bands$target, bands$method,
             list(left_out))
errors_from <- function(used) {
  do.call(rbind, lapply(seq_len(nrow(bands)), function(i) {
    error_rows(bands[i, ], parts[[i]], stacked[[bands$kind[i]]], used)
  }))
}

if (identical(commandArgs(trailingOnly = TRUE)[2], "write")) {
  save <- function(table, name) {
    write.csv(table, file.path("inst/extdata", name), row.names = FALSE,
              quote = FALSE)
  }
  options(scipen = 10)
  save(fit_coefficients(sets), "forecast_coefficients.csv")
  save(errors_from(function(cases, h) cases$fold >= 0), "forecast_errors.csv")
  quit()
}

# Scores -----------------------------------------------------------------------

# One row for each case and horizon. Rates are per 1,000.
score_cases <- function(set, method, coefficients, errors, target = "rate",
                        years = intersect(c(1, 5, 10, 15), horizons(set))) {
  run <- function(target, level) {
    model <- inside$forecast_model(method, level, coefficients, errors)
    run_cases(set, target, model, years)
  }
  held <- function(x) 100 * (x$lower <= x$actual & x$actual <= x$upper)
  by_case <- function(x) c(rowsum(x, set$case)) / set$ages
  total <- run("total", 0.8)
  rates <- run(target, 0.8)
  data.frame(
    method, horizon = rep(years, each = nrow(set$cases)), cases = 1,
    mae = c(abs(total$value - total$actual)),
    rmse = 1000 * sqrt(by_case((rates$value - rates$actual)^2)),
    total_80 = c(held(total)), total_95 = c(held(run("total", 0.95))),
    rates_80 = by_case(held(rates)), rates_95 = by_case(held(run(target, 0.95)))
  )
}

show <- function(title, scores) {
  scores <- do.call(rbind, scores)
  scores <- scores[!is.na(scores$mae), ]
  scores$method <- factor(scores$method, methods)
  sums <- aggregate(scores[-(1:2)], scores[2:1], sum)
  sums[-(1:3)] <- sums[-(1:3)] / sums$cases
  cat("\n", title, "\n", sep = "")
  print(sums, digits = 4, row.names = FALSE)
}

tested <- function(set) {
  with(set$cases, if (set$step == 1) {
    origin %% 5 == 0 & periods >= 20
  } else {
    origin %in% c(1990, 1995, 2000)
  })
}

# Out of fold ------------------------------------------------------------------

errors_left_out <- lapply(outside, errors_from)
out_of_fold <- function(set, kept = tested(set), tried = methods, ...) {
  unlist(recursive = FALSE, lapply(0:5, function(fold) {
    part <- some_cases(set, kept & set$cases$fold == fold)
    lapply(tried, score_cases, set = part, coefficients = left_out[[fold + 1]],
           errors = errors_left_out[[fold + 1]], ...)
  }))
}
for (kind in names(sets)) {
  show(paste("Out of fold:", kind), out_of_fold(sets[[kind]]))
}
for (kind in c("single", "five_year")) {
  set <- sets[[kind]]
  show(paste("Out of fold, total known, rates over it:", kind), out_of_fold(
    set, tested(set) | set$step == 5 & set$cases$origin >= 1975,
    c("pooled", "freeze"), target = "pattern", years = c(10, 20, 30)
  ))
}

# Without hindsight: all that is fitted ends by the origin ---------------------

for (kind in c("single", "five_year")) {
  set <- sets[[kind]]
  needed <- sets[c(kind, if (kind == "single") "five_year")]
  origins <- unique(set$cases$origin[tested(set) & set$cases$origin >= 1990])
  scores <- lapply(origins, function(origin) {
    earlier <- function(cases, horizon) cases$origin + horizon <= origin
    coefficients <- fit_coefficients(needed, earlier)
    seen <- some_cases(set, set$cases$origin < origin)
    now <- some_cases(set, tested(set) & set$cases$origin == origin)
    lapply(methods, function(method) {
      errors <- do.call(rbind, lapply(c("total", "rate"), function(target) {
        found <- band_parts(seen, target, method, coefficients)
        error_rows(data.frame(kind, method, target), found, seen, earlier)
      }))
      score_cases(now, method, coefficients, errors)
    })
  })
  show(paste("Without hindsight, origins from 1990:", kind),
       unlist(scores, recursive = FALSE))
}

# Other kinds of series, out of fold -------------------------------------------

five_years <- lapply(hfd[names(hfd) != "CHL"], function(rates) {
  period <- as.numeric(colnames(rates)) %/% 5 * 5
  whole <- ave(period, period, FUN = length) == 5
  t(rowsum(t(rates[, whole]), period[whole])) / 5
})
# Splines through the UN's periods see ahead, which flatters short horizons.
un_yearly <- lapply(un, function(rates) {
  yearly <- t(apply(log(rates + 1e-4), 1, function(x) {
    exp(spline(seq(1952, 2017, 5), x, xout = 1975:2017)$y)
  }))
  structure(yearly, dimnames = list(rownames(rates), 1975:2017))
})
sampled <- function(women) {
  function(table) {
    table$rate <- rpois(nrow(table), women * table$rate) / women
    transform(table, se = sqrt(pmax(rate, 1 / women) / women))
  }
}
last_years <- function(n) {
  function(table) subset(table, year > ave(year, case, FUN = max) - n)
}
set.seed(1)
others <- list(
  "HFD, single ages by five years" = make_cases(five_years, 3, 5),
  "HFD, five by five" = make_cases(group_rates(five_years, 5), 3, 5),
  "UN, made yearly" = make_cases(un_yearly, 12),
  "HFD, 2,000 women at each age" = make_cases(hfd, 10, 1, sampled(2000)),
  "HFD, 200 women at each age" = make_cases(hfd, 10, 1, sampled(200)),
  "HFD, the last three years" = make_cases(hfd, 10, 1, last_years(3)),
  "UN, the last two periods" = make_cases(un, 3, 5, last_years(10))
)
for (name in names(others)) {
  set <- others[[name]]
  kept <- tested(set) | startsWith(name, "HFD") & set$step == 5
  show(name, out_of_fold(set, kept, years = c(5, 15)))
}

# Five-year bands, in calm decades and in those of the boom and the bust.
eras <- list(HFD = others[["HFD, five by five"]], UN = sets$five_year)
for (name in names(eras)) {
  set <- eras[[name]]
  for (late in c(FALSE, TRUE)) {
    show(paste(name, "five by five, origins", if (late) "from" else "before",
               1990),
         out_of_fold(set, (set$cases$origin >= 1990) == late, "pooled",
                     years = c(5, 15)))
  }
}
# nolint end
