#ifndef FECUNDR_CORE_FIT_COVARIANCE_H_
#define FECUNDR_CORE_FIT_COVARIANCE_H_

// The covariance of a fit's few terms. Sizes are set at run time, since this
// runs once for each fit and a template for each size would slow the build.

#include <array>
#include <cmath>

#include "../base/status.h"

namespace fecundr {

inline constexpr int kMostTerms = 6;
using Terms = std::array<double, kMostTerms>;

// A symmetric matrix with a row and a column for each term.
class TermMatrix {
 public:
  explicit TermMatrix(int size, double value = 0.0) : size_(size) {
    for (int i = 0; i < size; ++i) {
      cells_[i].fill(value);
    }
  }

  int size() const { return size_; }
  double operator()(int i, int j) const {
    return i < j ? cells_[j][i] : cells_[i][j];
  }
  double& operator()(int i, int j) {
    return i < j ? cells_[j][i] : cells_[i][j];
  }

  // Adds weight times x x'.
  void add_outer(const Terms& x, double weight) {
    for (int i = 0; i < size_; ++i) {
      for (int j = 0; j <= i; ++j) {
        cells_[i][j] += weight * x[i] * x[j];
      }
    }
  }

  // For a term that is replaced by a function of it with this slope.
  void rescale(int term, double slope) {
    for (int j = 0; j < size_; ++j) {
      (*this)(term, j) *= j == term ? slope * slope : slope;
    }
  }

  // By sweeping each term in turn. A term with a zero diagonal is left out, and
  // stays zero. The result is NaN unless the rest is positive definite.
  TermMatrix inverse() const {
    constexpr double kLeastPivot = 1e-14;
    TermMatrix a = *this;
    for (int k = 0; k < size_; ++k) {
      if (cells_[k][k] == 0.0) {
        continue;
      }
      if (!(a(k, k) > kLeastPivot * cells_[k][k])) {
        return TermMatrix(size_, kMissing);
      }
      const double reciprocal = 1.0 / a(k, k);
      Terms column{};
      for (int i = 0; i < size_; ++i) {
        column[i] = a(i, k);
      }
      a.add_outer(column, -reciprocal);
      for (int i = 0; i < size_; ++i) {
        a(i, k) = column[i] * reciprocal;
      }
      a(k, k) = -reciprocal;
    }
    for (int i = 0; i < size_; ++i) {
      for (int j = 0; j <= i; ++j) {
        a(i, j) = -a(i, j);
      }
    }
    return a;
  }

  Terms times(const Terms& x) const {
    Terms product{};
    for (int i = 0; i < size_; ++i) {
      for (int j = 0; j < size_; ++j) {
        product[i] += (*this)(i, j) * x[j];
      }
    }
    return product;
  }

  double trace_of_product(const TermMatrix& other) const {
    double sum = 0.0;
    for (int i = 0; i < size_; ++i) {
      for (int j = 0; j < size_; ++j) {
        sum += (*this)(i, j) * other(i, j);
      }
    }
    return sum;
  }

  // A B A, for this A.
  TermMatrix around(const TermMatrix& filling) const {
    TermMatrix result(size_);
    for (int i = 0; i < size_; ++i) {
      Terms row{};
      for (int j = 0; j < size_; ++j) {
        row[j] = (*this)(i, j);
      }
      row = times(filling.times(row));
      for (int j = 0; j <= i; ++j) {
        result(i, j) = row[j];
      }
    }
    return result;
  }

 private:
  int size_;
  std::array<Terms, kMostTerms> cells_{};
};

// The sampling error of one rate: the variance of the part that is its own,
// and the signed size of the part that it shares with the other ages.
struct RateError {
  double own = kMissing;
  double shared = 0.0;
};

// The covariance of weighted sums of rates, built one rate at a time.
class ErrorSum {
 public:
  explicit ErrorSum(int size) : own_(size) {}

  void add(const Terms& weights, const RateError& error) {
    own_.add_outer(weights, error.own);
    for (int i = 0; i < own_.size(); ++i) {
      shared_[i] += weights[i] * error.shared;
    }
  }

  TermMatrix covariance() const {
    TermMatrix total = own_;
    total.add_outer(shared_, 1.0);
    return total;
  }

 private:
  TermMatrix own_;
  Terms shared_{};
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_FIT_COVARIANCE_H_
