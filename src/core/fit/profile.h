#ifndef FECUNDR_CORE_FIT_PROFILE_H_
#define FECUNDR_CORE_FIT_PROFILE_H_

// Intervals that follow the loss itself. Unlike an estimate plus or minus its
// errors, they hold where a curve is far from linear in its terms.

#include <algorithm>
#include <cmath>

#include "covariance.h"
#include "solver.h"

namespace fecundr {

// The information of the terms that are not at a bound.
template <int N>
TermMatrix free_information(const Problem<N>& problem, const Solution<N>& at) {
  TermMatrix information(N);
  for (int i = 0; i < N; ++i) {
    for (int j = 0; j <= i; ++j) {
      const bool held = is_at_bound<N>(problem, at.theta, i) ||
                        is_at_bound<N>(problem, at.theta, j);
      information(i, j) = held ? 0.0 : at.normal.information(i, j);
    }
  }
  return information;
}

// Moves one term, refitting the others, until the loss has risen by as much as
// its curvature at `best` says that a move of `margin` would raise it. So the
// sandwich error sets the scale, and the loss the shape. Stops at a bound.
template <int N, typename Model>
double profile_limit(Model problem, const Solution<N>& best, int term,
                     double margin) {
  constexpr int kTrials = 40;
  constexpr double kPrecision = 1e-4;
  const double bound = margin < 0.0 ? problem.lower[term] : problem.upper[term];
  const double rise = margin * margin /
                      free_information<N>(problem, best).inverse()(term, term);
  if (!(rise > 1e-9 * best.normal.loss && std::isfinite(rise))) {
    return best.theta[term] + margin;  // too small for the loss to show
  }
  problem.tolerance = 1e-6 * std::min(rise / best.normal.loss, 1.0);
  problem.max_iterations = 100;
  // In margins from the estimate: the furthest trial that fell short, the
  // nearest that went beyond, and the share of the rise's root at each.
  const double room = (bound - best.theta[term]) / margin;
  double inner = 0.0, inner_reach = 0.0;
  double outer = kInfinity, outer_reach = kInfinity;
  Vector<N> start = best.theta;
  double move = std::min(0.5, room);
  for (int trial = 0; trial < kTrials; ++trial) {
    problem.lower[term] = problem.upper[term] =
        move < room ? best.theta[term] + move * margin : bound;
    const Solution<N> held = minimise<N>(problem, start);
    const double reach =
        std::sqrt(std::max(held.normal.loss - best.normal.loss, 0.0) / rise);
    if (std::abs(reach - 1.0) < kPrecision || (reach < 1.0 && move >= room) ||
        outer - inner < kPrecision * inner) {
      break;
    }
    if (reach < 1.0) {
      inner = move;
      inner_reach = reach;
      start = held.theta;
    } else {
      outer = move;
      outer_reach = reach;
    }
    if (std::isinf(outer)) {
      move = std::min(move * std::min(1.0 / reach, 2.0), room);
    } else {
      const double part = (1.0 - inner_reach) / (outer_reach - inner_reach);
      const bool smooth = part > 0.0 && trial % 4 != 3;
      move = inner + (outer - inner) * (smooth ? part : 0.5);
    }
  }
  return problem.lower[term];
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_FIT_PROFILE_H_
