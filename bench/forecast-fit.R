# Fits the pooled regression and the bands of forecast_rates(), for
# bench/forecast.R. A "case" is one population's series up to one origin.
inside <- asNamespace("fecundr")
methods <- inside$forecast_methods

# Data -----------------------------------------------------------------------

# Each population as a matrix of ages by years.
as_matrices <- function(data, key) {
  data <- data[data$age %in% 15:49, ]
  lapply(split(data, data[[key]]), function(x) {
    tapply(x$asfr, x[c("age", "year")], sum)
  })
}
group_rates <- function(populations, width) {
  lapply(populations, function(rates) {
    age <- 15 + (as.numeric(rownames(rates)) - 15) %/% width * width
    rowsum(rates, age) / (nrow(rates) * width / 35)
  })
}
as_table <- function(matrices) {
  data.frame(
    case = rep(seq_along(matrices), lengths(matrices)),
    year = unlist(lapply(matrices, function(m) {
      rep(as.numeric(colnames(m)), each = nrow(m))
    }), use.names = FALSE),
    age = as.numeric(rownames(matrices[[1]])), width = 35 / nrow(matrices[[1]]),
    rate = unlist(matrices, use.names = FALSE)
  )
}

# Six folds. A country that both sources have is in one fold in both, since a
# yearly series may be forecast by the five-year regression, and the reverse.
un_codes <- c(
  AUT = 40, BGR = 100, BLR = 112, CHL = 152, CZE = 203, DNK = 208, ESP = 724,
  EST = 233, FIN = 246, FRATNP = 250, HUN = 348, JPN = 392, NLD = 528,
  POL = 616, PRT = 620, RUS = 643, TWN = 158, USA = 840
)
folds_of <- function(names) {
  place <- pmin(match(names, names(un_codes)), match(names, un_codes),
                na.rm = TRUE)
  ifelse(is.na(place), seq_along(names), place) %% 6
}

# Every origin with `least` periods or more. `actual` has a column for each step
# ahead, and a row for each age of each case.
make_cases <- function(populations, least, step = 1, observe = identity) {
  folds <- folds_of(names(populations))
  cases <- do.call(rbind, lapply(seq_along(populations), function(i) {
    years <- as.numeric(colnames(populations[[i]]))
    periods <- which(seq_along(years) >= least & years < max(years))
    data.frame(population = i, fold = folds[i], periods,
               origin = years[periods])
  }))
  each <- function(part) Map(part, populations[cases$population], cases$periods)
  table <- observe(as_table(each(function(rates, last) {
    rates[, max(1, last - if (step == 1) 11 else 5):last, drop = FALSE]
  })))
  actual <- do.call(rbind, each(function(rates, last) {
    ahead <- last + seq_len(30 / step)
    rates[, replace(ahead, ahead > ncol(rates), NA), drop = FALSE]
  }))
  ages <- nrow(populations[[1]])
  list(cases = cases, table = table, actual = actual, step = step, ages = ages,
       case = rep(seq_len(nrow(cases)), each = ages),
       tables = suppressWarnings(inside$period_tables(table, "case")))
}

some_cases <- function(set, kept) {
  set$cases <- set$cases[kept, ]
  set$actual <- set$actual[kept[set$case], , drop = FALSE]
  set$terms <- set$terms[kept[set$case], , drop = FALSE]
  set$case <- rep(seq_len(sum(kept)), each = set$ages)
  set$table <- vctrs::vec_slice(set$table, (kept[set$table$case]))
  set$table$case <- cumsum(kept)[set$table$case]
  set$tables <- suppressWarnings(inside$period_tables(set$table, "case"))
  set
}

with_terms <- function(set) {
  set$terms <- do.call(cbind, inside$cpp_pooled_terms(
    set$tables, set$tables$year, inside$batch_control("Terms")
  ))
  set$cases$low <- set$step == 5 &
    case_sums(set$terms[, "start"], set) * 35 / set$ages < 3
  set
}

# The regression ---------------------------------------------------------------

of_total <- c("trend_short", "trend_long", "constant", "level", "level_high")
of_ages <- c("shape_short", "shape_long", "age", "age_level")
yearly <- c(of_total, "trend_falling")
five_yearly <- c(of_total, "level_highest", "trend_level", "trend_squared")
kind_terms <- list(
  single = c(yearly, of_ages, "age_trend", "share", "ripple"),
  grouped = c(yearly, of_ages, "age_trend", "share"),
  total = yearly,
  five_year = c(five_yearly, of_ages, "ageing", "spread", "age_high",
                "age_squared"),
  five_year_total = five_yearly
)
horizons <- function(set, most = 15) {
  knots <- c(1, 2, 3, 5, 7, 10, 15, 20, 30)
  knots[knots %% set$step == 0 & knots <= most]
}
case_sums <- function(x, set) colSums(matrix(x, set$ages))

# Nearly least absolute errors, with each age weighted by its share of births.
# `used(horizon)` picks the cases that may be seen.
fit_kind <- function(set, kind, used) {
  terms <- setdiff(colnames(set$terms), "start")
  found <- t(vapply(horizons(set), function(horizon) {
    actual <- set$actual[, horizon / set$step]
    start <- set$terms[, "start"]
    weight <- (actual + start) / case_sums(actual + start, set)[set$case]
    rows <- which(used(set$cases, horizon)[set$case] & !is.na(weight))
    x <- set$terms[rows, kind_terms[[kind]]]
    y <- log((actual + 1e-4) / (start + 1e-4))[rows]
    weight <- robust <- weight[rows]
    for (pass in 1:4) {
      slopes <- solve(crossprod(x * sqrt(robust)), crossprod(x, robust * y))
      size <- abs(drop(y - x %*% slopes))
      robust <- weight / pmax(size, 0.3 * weighted.mean(size, weight))
    }
    replace(numeric(length(terms)), match(colnames(x), terms), slopes)
  }, numeric(length(terms))))
  colnames(found) <- terms
  data.frame(kind, horizon = horizons(set), round(found, 4))
}

fit_coefficients <- function(sets, used = function(cases, h) cases$fold >= 0) {
  do.call(rbind, Map(fit_kind, sets, names(sets), list(used)))
}

# Forecasts and their bands ----------------------------------------------------

# Each of `value`, `lower`, `upper` and `actual` as a matrix with a column for
# each of `years`, and a row for each case, or for each age of each.
run_cases <- function(set, target, model, years = horizons(set)) {
  rows <- inside$forecast_core(set$tables, target, max(years), model)$rows
  size <- if (target == "total") 1 else set$ages
  steps <- max(years) / set$step
  found <- lapply(rows[c("value", "lower", "upper")], function(x) {
    x <- array(x, c(size, steps, nrow(set$cases)))[, years / set$step, ,
                                                   drop = FALSE]
    matrix(aperm(x, c(1, 3, 2)), ncol = length(years))
  })
  actual <- set$actual[, years / set$step, drop = FALSE]
  totals <- rowsum(actual, set$case) * 35 / set$ages
  found$actual <- switch(target, total = totals, rate = actual,
                         pattern = actual / totals[set$case, ])
  found
}

# A band's half-width is sqrt((size * volatility)^2 + (z * noise)^2). This finds
# each case's volatility and noise, and its error, on the band's scale.
band_parts <- function(set, target, method, coefficients) {
  scale <- if (target == "total") log else sqrt
  years <- horizons(set, if (target == "pattern") 30 else 15)
  run <- function(size, z) {
    model <- inside$forecast_model(method, 0.8, coefficients, blank_errors)
    model$errors[] <- size
    model$z <- z
    run_cases(set, target, model, years)
  }
  calm <- run(1, 0)
  list(volatility = scale(calm$upper) - scale(calm$value),
       noise = scale(run(0, 1)$upper) - scale(calm$value),
       error = abs(scale(calm$actual) - scale(calm$value)), years = years)
}
levels <- c(0.5, 0.8, 0.9, 0.95, 0.99)
blank_errors <- data.frame(kind = "single", method = methods, target = "total",
                           horizon = 1, p0.5 = 1, p0.99 = 1, age = t(1:7))

# The sizes with which the bands would have held the cases that are `used`.
fit_errors <- function(parts, set, used) {
  by_age <- nrow(parts$error) > nrow(set$cases)
  case <- if (by_age) set$case else seq_len(nrow(set$cases))
  group <- rep_len(if (by_age) rep(1:7, each = set$ages / 7) else 1,
                   length(case))
  found <- t(vapply(seq_along(parts$years), function(j) {
    rows <- which(used(set$cases, parts$years[j])[case] &
                    !is.na(parts$error[, j]))
    needed <- function(level) {
      noise <- qnorm((1 + level) / 2) * parts$noise[rows, j]
      sqrt(pmax(parts$error[rows, j]^2 - noise^2, 0)) /
        parts$volatility[rows, j]
    }
    spread <- rep_len(tapply(needed(0.8), group[rows], quantile, 0.8), 7)
    spread <- pmax(spread / max(spread, 1e-9), 0.05)
    sizes <- vapply(levels, function(level) {
      quantile(needed(level) / spread[group[rows]], level)
    }, 0)
    c(signif(cummax(sizes), 3), round(spread, 2))
  }, numeric(12)))
  colnames(found) <- c(paste0("p", levels), paste0("age", seq(15, 45, 5)))
  data.frame(horizon = parts$years, found)
}

# Rows for the table of errors. `band` names their kind, method and target.
error_rows <- function(band, parts, set, used) {
  do.call(rbind, lapply(unique(set$cases$low), function(low) {
    band$kind <- paste0(band$kind, if (low) "_low")
    alike <- function(cases, horizon) used(cases, horizon) & cases$low == low
    data.frame(band, fit_errors(parts, set, alike), row.names = NULL)
  }))
}

# band_parts(), with each fold forecast by its own of `coefficients`.
parts_by_fold <- function(folds, target, method, coefficients) {
  parts <- Map(band_parts, folds, target, method, coefficients)
  stacked <- lapply(c(volatility = 1, noise = 2, error = 3), function(i) {
    do.call(rbind, lapply(parts, `[[`, i))
  })
  c(stacked, parts[[1]]["years"])
}
