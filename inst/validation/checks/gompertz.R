costa_rica <- example_data("costa_rica_1963")
peru <- example_data("peru_1966")
cuadro_1 <- example_data("spielman_costa_rica_1963")
cuadro_2 <- example_data("spielman_peru_1966")
printed <- example_data("spielman_truncation_test")

cases <- list(
  list("Costa Rica", 1963, 41, costa_rica, cuadro_1$cumulative_fitted),
  list("Costa Rica", 1963, 35, costa_rica,
       cuadro_1$cumulative_fitted_truncated_35),
  list("Peru", 1966, 44, peru, cuadro_2$cumulative_fitted),
  list("Peru", 1966, 35, peru, cuadro_2$cumulative_fitted_truncated_35)
)

do.call(rbind, lapply(cases, function(case) {
  names(case) <- c("country", "year", "last_age", "data", "column")
  row <- merge(printed, case[1:3])
  fit <- fit_gompertz(case$data, ages = 15:case$last_age)
  label <- paste0(case$country, ", ages 15-", case$last_age, ": ")
  from_rounded <- row$k * row$a^(row$b^(0:34))
  rbind(
    compare(paste0(label, "K"), row$k, coef(fit)[["K"]], 1e-4),
    compare(paste0(label, "A"), row$a, coef(fit)[["A"]], 1e-4),
    compare(paste0(label, "B"), row$b, coef(fit)[["B"]], 1e-4),
    compare(paste0(label, "chi-square"), row$chi_square,
            glance(fit)$chi_square, 0.001),
    compare(paste0(label, "fitted column"), case$column,
            predict(fit, 15:49)$cumulative, 0.001),
    if (case$country == "Costa Rica") {
      compare(paste0(label, "fitted column from the printed K, A, B"),
              case$column, from_rounded, 0.003)
    }
  )
}))
