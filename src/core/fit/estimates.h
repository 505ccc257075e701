#ifndef FECUNDR_CORE_FIT_ESTIMATES_H_
#define FECUNDR_CORE_FIT_ESTIMATES_H_

// Standard errors at the optimum that minimise() found.

#include <cmath>

#include "solver.h"

namespace fecundr {

template <int N>
bool is_at_bound(const Problem<N>& problem, const Vector<N>& theta, int i) {
  return theta[i] <= problem.lower[i] || theta[i] >= problem.upper[i];
}

// The sandwich estimator, where `spread` is the lower triangle of the score's
// variance: for a likelihood, the information itself. A parameter at its bound
// has no standard error, and the others take it as known.
template <int N>
Vector<N> sandwich_errors(const Problem<N>& problem, const Solution<N>& at,
                          const Matrix<N>& spread) {
  Matrix<N> information = at.normal.information;
  for (int i = 0; i < N; ++i) {
    if (is_at_bound<N>(problem, at.theta, i)) {
      for (int j = 0; j < N; ++j) {
        information(i, j) = information(j, i) = i == j ? 1.0 : 0.0;
      }
    }
  }
  Vector<N> errors;
  for (int k = 0; k < N; ++k) {
    Vector<N> unit = Vector<N>::Zero();
    unit[k] = 1.0;
    const Vector<N> row = solve_symmetric<N>(information, unit);
    double variance = 0.0;
    for (int i = 0; i < N; ++i) {
      for (int j = 0; j <= i; ++j) {
        variance += (i == j ? 1.0 : 2.0) * row[i] * spread(i, j) * row[j];
      }
    }
    errors[k] =
        is_at_bound<N>(problem, at.theta, k) ? kMissing : std::sqrt(variance);
  }
  return errors;
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_FIT_ESTIMATES_H_
