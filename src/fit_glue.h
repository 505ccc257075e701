#ifndef FECUNDR_FIT_GLUE_H_
#define FECUNDR_FIT_GLUE_H_

// The part of a result that every family of fit has.

#include <cmath>
#include <vector>

#include "base_glue.h"
#include "core/fit/evidence.h"

namespace fecundr {

class FitColumns {
 public:
  FitColumns(int fits, const std::vector<const char*>& terms)
      : FitColumns(fits, terms, static_cast<int>(terms.size())) {}

  // `size` is that of the covariance. It is 0 where there can be none, and has
  // rows after the terms' for anything else that the predictions depend on.
  FitColumns(int fits, const std::vector<const char*>& terms, int size)
      : estimate(fits, terms),
        error(fits, terms),
        status(fits),
        terms_(static_cast<int>(terms.size())),
        size_(size),
        covariance_(missing_numbers(R_xlen_t{fits} * size_ * size_)),
        cells_(REAL(covariance_)),
        inference_(fits, {"observations", "deviance", "log_likelihood",
                          "parameters", "freedom"}) {}

  // A term with no variance was held at a bound, and has no standard error.
  void set_uncertainty(int fit, const Uncertainty& uncertainty) const {
    const TermMatrix& covariance = uncertainty.covariance;
    double* cell = cells_ + R_xlen_t{fit} * size_ * size_;
    for (int i = 0; i < size_; ++i) {
      for (int j = 0; j < size_; ++j) {
        *cell++ = to_r(covariance(i, j));
      }
      if (i < terms_ && covariance(i, i) > 0.0) {
        error.column(i)[fit] = std::sqrt(covariance(i, i));
      }
    }
    inference_.column(4)[fit] = uncertainty.freedom;
  }

  void set_likelihood(int fit, const Likelihood& likelihood) const {
    inference_.set(fit, {likelihood.observations, likelihood.deviance,
                         likelihood.log_likelihood, likelihood.parameters});
  }

  // For a method that has no likelihood.
  void set_squares(int fit, int points, double sse) const {
    set_likelihood(fit, {static_cast<double>(points), sse, kMissing, kMissing});
  }

  // `details` is the family's own.
  Rcpp::List list(const Columns& measures, const Columns& rows,
                  SEXP details = R_NilValue) const {
    Rcpp::List inference = inference_.list();
    inference["covariance"] = covariance_;
    return Rcpp::List::create(Rcpp::Named("estimate") = estimate.list(),
                              Rcpp::Named("std_error") = error.list(),
                              Rcpp::Named("measures") = measures.list(),
                              Rcpp::Named("rows") = rows.list(),
                              Rcpp::Named("inference") = inference,
                              Rcpp::Named("details") = details,
                              Rcpp::Named("status") = status_codes(status));
  }

  const Columns estimate;
  const Columns error;
  std::vector<Status> status;

 private:
  int terms_;
  int size_;
  Rcpp::NumericVector covariance_;
  double* cells_;
  Columns inference_;
};

}  // namespace fecundr

#endif  // FECUNDR_FIT_GLUE_H_
