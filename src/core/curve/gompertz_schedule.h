#ifndef FECUNDR_CORE_CURVE_GOMPERTZ_SCHEDULE_H_
#define FECUNDR_CORE_CURVE_GOMPERTZ_SCHEDULE_H_

// From a schedule to the points of a Gompertz fit, and from the fit to its
// measures and standard errors.

#include <cmath>
#include <vector>

#include "gompertz.h"

namespace fecundr {

// Children per woman at the end of each interval: as given, or else the rates
// cumulated up to the first missing one.
inline Status cumulate(const Schedule& schedule, Output cumulative) {
  if (!schedule.cumulative.empty()) {
    std::copy(schedule.cumulative.begin(), schedule.cumulative.end(),
              cumulative.begin());
    return kOk;
  }
  double total = 0.0;
  for (int i = 0; i < schedule.size(); ++i) {
    total += schedule.children(i);
    cumulative[i] = total;
  }
  return std::isnan(total) ? kMissingRate : kOk;
}

// The rows to fit: those in `used` (all, if it is empty) with a known value.
class GompertzSample {
 public:
  GompertzSample(const Schedule& schedule, Span<const int> used,
                 Output cumulative)
      : schedule_(schedule) {
    const bool whole = cumulate(schedule, cumulative).ok();
    points.t.reserve(schedule.size());
    points.y.reserve(schedule.size());
    rows_.reserve(schedule.size());
    for (int i = 0; i < schedule.size(); ++i) {
      if (!used.empty() && used[i] == 0) {
        continue;
      }
      if (!std::isnan(cumulative[i])) {
        points.add(schedule.end(i), cumulative[i]);
        rows_.push_back(i);
      } else if (!whole && !std::isnan(schedule.rate[i])) {
        status = kMissingRate;  // a known rate beyond a missing one
      }
    }
  }

  // The sandwich estimate. The rates are independent but their running sums
  // are not: an error in one rate moves every later point.
  Vector<3> standard_errors(const Gompertz& curve) const {
    if (schedule_.se.empty() && !schedule_.has_counts()) {
      return Vector<3>::Constant(kMissing);
    }
    const GompertzProblem problem(points, nullptr);
    const Matrix<3> information = problem.evaluate(curve.theta).information;
    std::vector<Vector<3>> pull(schedule_.size(), Vector<3>::Zero());
    problem.trace_curve(curve.theta,
                        [&](int i, double, const Vector<3>& gradient) {
                          pull[rows_[i]] = gradient;
                        });
    Vector<3> later = Vector<3>::Zero();
    Vector<3> variance = Vector<3>::Zero();
    for (int row = rows_.back(); row >= 0; --row) {
      later += pull[row];
      const Vector<3> influence =
          schedule_.width[row] * solve_symmetric<3>(information, later);
      variance += schedule_.rate_variance(row) * influence.cwiseAbs2();
    }
    return {std::sqrt(variance[0]),
            std::sqrt(variance[1]) * -curve.log_a() * curve.a(),
            std::sqrt(variance[2]) * curve.b()};
  }

  struct Goodness {
    double chi_square;
    double r_squared;
  };

  // `fitted` has a value for every row of the schedule.
  Goodness goodness(Values fitted, double sse) const {
    const double average = mean(points.y);
    double chi_square = 0.0;
    double spread = 0.0;
    for (int i = 0; i < points.size(); ++i) {
      const double gap = points.y[i] - fitted[rows_[i]];
      chi_square += gap == 0.0 ? 0.0 : gap * gap / fitted[rows_[i]];
      spread += (points.y[i] - average) * (points.y[i] - average);
    }
    return {chi_square, 1.0 - sse / spread};
  }

  GompertzPoints points;
  Status status;

 private:
  Schedule schedule_;
  std::vector<int> rows_;
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_CURVE_GOMPERTZ_SCHEDULE_H_
