#ifndef FECUNDR_CORE_CURVE_RELATIONAL_H_
#define FECUNDR_CORE_CURVE_RELATIONAL_H_

// The relational Gompertz model: gompit(share) = alpha + beta gompit(standard).

#include <algorithm>
#include <cmath>
#include <vector>

#include "../base/columns.h"
#include "../base/line.h"
#include "../fit/rate_errors.h"
#include "../schedule/summary.h"

namespace fecundr {

inline double gompit(double share) { return -std::log(-std::log(share)); }
inline double inverse_gompit(double y) { return std::exp(-std::exp(-y)); }

// The gompit of the share of fertility reached at the end of each interval:
// -Inf until there is a birth, and Inf once none is left.
inline std::vector<double> share_gompits(const Schedule& schedule) {
  const double total = total_children(schedule);
  std::vector<double> gompits(schedule.size());
  // Summed in the same order as the total, so that the last share is exactly 1.
  double reached = 0.0;
  for (int i = 0; i < schedule.size(); ++i) {
    reached += schedule.children(i);
    gompits[i] = reached >= total ? kInfinity : gompit(reached / total);
  }
  return gompits;
}

// Gompits at increasing exact ages, joined by straight lines. Next to an
// infinite gompit it is the share that runs straight.
struct Standard {
  Values age;
  Values gompits;

  double operator()(double x) const {
    const auto above = static_cast<int>(
        std::upper_bound(age.begin(), age.end(), x + kAgeTolerance) -
        age.begin());
    if (above == 0) {
      return -kInfinity;
    }
    const int i = above - 1;
    if (above == age.size() || x - age[i] < kAgeTolerance) {
      return gompits[i];
    }
    const double part = (x - age[i]) / (age[above] - age[i]);
    if (std::isfinite(gompits[i]) && std::isfinite(gompits[above])) {
      return gompits[i] + part * (gompits[above] - gompits[i]);
    }
    const double low = inverse_gompit(gompits[i]);
    const double share = low + part * (inverse_gompit(gompits[above]) - low);
    return share >= 1.0 ? kInfinity : gompit(share);
  }
};

// Births that the model puts before first_age or after end_age are moved just
// inside, so that the rates between those ages add to the total.
struct RelationalCurve {
  Standard standard;
  Line line;
  double total;
  double first_age;
  double end_age;
  // The widths of the end intervals over which those births are spread.
  double first_width = 0.0;
  double last_width = 0.0;

  double share(double age) const { return inverse_gompit(line(standard(age))); }

  // How far the model's own share has come, from 0 at `from` to 1 at `to`.
  double progress(double from, double age, double to) const {
    const double rise = share(to) - share(from);
    return rise > 0.0 ? (share(age) - share(from)) / rise
                      : (age - from) / (to - from);
  }

  double cumulative(double age) const {
    if (age <= first_age + kAgeTolerance) {
      return 0.0;
    }
    if (age >= end_age - kAgeTolerance) {
      return total;
    }
    const double first_end = first_age + first_width;
    if (age < first_end) {
      return total * share(first_end) * progress(first_age, age, first_end);
    }
    const double last_start = end_age - last_width;
    if (age > last_start) {
      const double left = 1.0 - progress(last_start, age, end_age);
      return total * (1.0 - left * (1.0 - share(last_start)));
    }
    return total * share(age);
  }
  double rate(double age, double width) const {
    return (cumulative(age + width) - cumulative(age)) / width;
  }
};

// Both estimators of the slope are weighted sums of the observed gompits. The
// method of averages compares the younger half of the points with the older,
// leaving out a middle one.
inline std::vector<double> slope_weights(Values x, bool least_squares) {
  const int n = x.size();
  const double centre = mean(x);
  std::vector<double> weights(n);
  double scale = 0.0;
  for (int i = 0; i < n; ++i) {
    const int half = (2 * i + 1 > n) - (2 * i + 1 < n);
    weights[i] = least_squares ? x[i] - centre : half;
    scale += weights[i] * (x[i] - centre);
  }
  for (double& weight : weights) {
    weight /= scale;
  }
  return weights;
}

// The points at which both gompits are finite.
struct RelationalPoints {
  std::vector<int> rows;
  std::vector<double> standard;
  std::vector<double> observed;
};

inline RelationalPoints relational_points(const Schedule& schedule,
                                          const Standard& standard,
                                          Span<const int> used) {
  const std::vector<double> gompits = share_gompits(schedule);
  RelationalPoints points;
  for (int i = 0; i < schedule.size(); ++i) {
    const double x = standard(schedule.end(i));
    if ((used.empty() || used[i] != 0) && std::isfinite(x) &&
        std::isfinite(gompits[i])) {
      points.rows.push_back(i);
      points.standard.push_back(x);
      points.observed.push_back(gompits[i]);
    }
  }
  return points;
}

struct RelationalFit {
  Line line{kMissing, kMissing};
  Status status;
};

// Of alpha, beta and the total, by the delta method.
inline TermMatrix relational_covariance(const Schedule& schedule,
                                        const RelationalPoints& points,
                                        bool least_squares, Values fitted) {
  const std::vector<double> slopes =
      slope_weights(points.standard, least_squares);
  const Values weights = slopes;
  const double total = total_children(schedule);
  const double centre = mean(points.standard);
  // A birth raises the total, which lowers every share, and it adds to the
  // shares from its own interval on.
  std::vector<Line> own(schedule.size(), Line{0.0, 0.0});
  Line influence{0.0, 0.0};
  for (int j = 0; j < weights.size(); ++j) {
    const double share = inverse_gompit(points.observed[j]);
    const double pull = std::exp(points.observed[j]) / (share * total);
    const Line effect{pull * (1.0 / weights.size() - centre * weights[j]),
                      pull * weights[j]};
    own[points.rows[j]] = effect;
    influence.intercept -= share * effect.intercept;
    influence.slope -= share * effect.slope;
  }
  const RateErrors errors(schedule);
  ErrorSum sum(3);
  for (int i = schedule.size() - 1; i >= 0; --i) {
    influence.intercept += own[i].intercept;
    influence.slope += own[i].slope;
    const double width = schedule.width[i];
    sum.add({width * influence.intercept, width * influence.slope, width},
            errors.observed(i, fitted[i]));
  }
  return sum.covariance();
}

// For a schedule with no missing rate.
inline RelationalFit fit_relational(const Schedule& schedule,
                                    const RelationalPoints& points,
                                    bool least_squares) {
  RelationalFit fit;
  // Two distinct points on each axis, or there is no rising line.
  if (points.rows.empty() ||
      points.observed.front() == points.observed.back() ||
      points.standard.front() == points.standard.back()) {
    fit.status = total_children(schedule) > 0.0 ? kTooFewPoints : kNoBirths;
    return fit;
  }
  const std::vector<double> weights =
      slope_weights(points.standard, least_squares);
  double beta = 0.0;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    beta += weights[i] * points.observed[i];
  }
  fit.line = {mean(points.observed) - beta * mean(points.standard), beta};
  return fit;
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_CURVE_RELATIONAL_H_
