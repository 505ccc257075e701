#include <algorithm>
#include <cmath>
#include <vector>

#include "base_glue.h"

using namespace fecundr;

// The standard error of each prediction, by the delta method. `slopes` has a
// column for each term, `fit` counts from 1, and `covariance` holds one fit's
// matrix after another's.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_prediction_errors(
    const Rcpp::List& slopes, const Rcpp::IntegerVector& fit,
    const Rcpp::NumericVector& covariance) {
  const int size = static_cast<int>(slopes.size());
  std::vector<const double*> columns;
  columns.reserve(size);
  for (SEXP column : slopes) {
    columns.push_back(REAL(column));
  }
  Rcpp::NumericVector errors = missing_numbers(fit.size());
  for (R_xlen_t row = 0; row < fit.size(); ++row) {
    const double* cell =
        REAL(covariance) + R_xlen_t{fit[row] - 1} * size * size;
    double variance = 0.0;
    for (const double* left : columns) {
      for (const double* right : columns) {
        variance += left[row] * *cell++ * right[row];
      }
    }
    errors[row] = to_r(std::sqrt(std::max(variance, 0.0)));
  }
  return errors;
}
