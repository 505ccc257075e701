#ifndef FECUNDR_CORE_CURVE_GOMPERTZ_SCHEDULE_H_
#define FECUNDR_CORE_CURVE_GOMPERTZ_SCHEDULE_H_

// From a schedule to the points of a Gompertz fit, and from the fit to its
// measures and standard errors.

#include <cmath>
#include <vector>

#include "../fit/rate_errors.h"
#include "gompertz.h"

namespace fecundr {

// Children per woman at the end of each interval: as given, or else the rates
// cumulated up to the first missing one.
inline Status cumulate(const Schedule& schedule, Output cumulative) {
  if (!known_range(schedule.cumulative).empty()) {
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
  // One sample serves schedule after schedule, and keeps its memory.
  Status load(const Schedule& schedule, Span<const int> used,
              Output cumulative) {
    schedule_ = schedule;
    const bool whole = cumulate(schedule, cumulative).ok();
    Status status;
    resize(schedule.size());
    int size = 0;
    for (int i = 0; i < schedule.size(); ++i) {
      if (!used.empty() && used[i] == 0) {
        continue;
      }
      if (!std::isnan(cumulative[i])) {
        points.t[size] = schedule.end(i) - kGompertzOrigin;
        points.y[size] = cumulative[i];
        rows_[size++] = i;
      } else if (!whole && !std::isnan(schedule.rate[i])) {
        status = kMissingRate;  // a known rate beyond a missing one
      }
    }
    resize(size);
    return status;
  }

  // The sandwich estimate for K, A and B: an error in one rate moves every
  // later point. `fitted` has a value for every row of the schedule.
  TermMatrix covariance(const Gompertz& curve, Values fitted) const {
    const RateErrors errors(schedule_);
    TermMatrix information(3);
    ErrorSum score(3);
    Terms later{};
    int point = points.size() - 1;
    GompertzWalk walk(curve, points.t[point]);
    for (int row = rows_.back(); row >= 0; --row) {
      if (point >= 0 && rows_[point] == row) {
        const double t = points.t[point--];
        const double slope = fitted[row] * walk.log_share(t);
        const Terms gradient{fitted[row] / curve.k(), slope, slope * t};
        information.add_outer(gradient, 1.0);
        for (int j = 0; j < 3; ++j) {
          later[j] += gradient[j];
        }
      }
      const double width = schedule_.width[row];
      const double rise = fitted[row] - (row > 0 ? fitted[row - 1] : 0.0);
      score.add({width * later[0], width * later[1], width * later[2]},
                errors.observed(row, rise / width));
    }
    TermMatrix result = information.inverse().around(score.covariance());
    result.rescale(1, curve.log_a() * curve.a());
    result.rescale(2, curve.b());
    return result;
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

 private:
  void resize(int size) {
    points.t.resize(size);
    points.y.resize(size);
    rows_.resize(size);
  }

  Schedule schedule_;
  std::vector<int> rows_;
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_CURVE_GOMPERTZ_SCHEDULE_H_
