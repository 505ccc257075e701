#ifndef FECUNDR_CORE_MORTALITY_BRASS_LOGIT_H_
#define FECUNDR_CORE_MORTALITY_BRASS_LOGIT_H_

// Brass's logit of survival, and the life tables that are lines in it.

#include <algorithm>
#include <cmath>
#include <vector>

#include "../base/columns.h"
#include "../base/line.h"

namespace fecundr {

inline double brass_logit(double alive) {
  return 0.5 * std::log((1.0 - alive) / alive);
}

inline double inverse_logit(double y) { return 1.0 / (1.0 + std::exp(2 * y)); }

// Survivors per birth, with the logit linear in log age between the ages given.
struct LogitCurve {
  Values age;
  Values survivors;

  // NaN beyond the table. Before its first birthday after birth, the next two
  // are extrapolated.
  double logit(double x) const {
    if (survivors.empty() || x < age[0] || x > age.back()) {
      return kMissing;
    }
    auto i = static_cast<int>(std::lower_bound(age.begin(), age.end(), x) -
                              age.begin());
    if (age[i] == x) {
      return brass_logit(survivors[i]);
    }
    i += age[i - 1] == 0.0 ? 1 : 0;
    if (i == age.size()) {
      return kMissing;
    }
    const double low = brass_logit(survivors[i - 1]);
    const double high = brass_logit(survivors[i]);
    if (!std::isfinite(low + high)) {
      return kMissing;  // nobody has died yet, or everybody has
    }
    return low + (high - low) * std::log(x / age[i - 1]) /
                     std::log(age[i] / age[i - 1]);
  }

  double alive(double x) const { return inverse_logit(logit(x)); }

  // The mean share alive over the first year of life, or over any later span.
  double mean_alive(double from, double to) const {
    constexpr double kInfantSeparation = 0.3;
    if (from > 0.0) {
      const double y = 0.5 * (logit(from) + logit(to));
      return std::isfinite(y) ? inverse_logit(y) : kMissing;
    }
    return to == 1.0
               ? kInfantSeparation + (1.0 - kInfantSeparation) * alive(1.0)
               : kMissing;
  }

  // The ax that this implies for row i. NaN at 1-4, where deaths fall too fast
  // for one mean, and wherever there is none.
  double separation(int i) const {
    if (i + 1 == age.size() || (age[i] == 1.0 && age[i + 1] == 5.0)) {
      return kMissing;
    }
    const double share = (mean_alive(age[i], age[i + 1]) - survivors[i + 1]) /
                         (survivors[i] - survivors[i + 1]);
    return share > 0.0 && share < 1.0 ? share * (age[i + 1] - age[i])
                                      : kMissing;
  }
};

// The line that gives 5q0, 45q15 or both; the one not given is NaN, and then
// the slope is 1. NaN where there is no such line.
inline Line brass_line(const LogitCurve& standard, double q5, double q45) {
  const double y15 = standard.logit(15.0);
  const double y60 = standard.logit(60.0);
  if (std::isnan(q5)) {
    const double room = (1.0 - q45) * std::exp(2 * y60) - std::exp(2 * y15);
    return {room > 0.0 ? 0.5 * std::log(q45 / room) : kMissing, 1.0};
  }
  const auto through_child = [&](double beta) {
    return Line{brass_logit(1.0 - q5) - beta * standard.logit(5.0), beta};
  };
  if (std::isnan(q45)) {
    return through_child(1.0);
  }
  // Adult mortality rises with the slope.
  const auto too_steep = [&](double beta) {
    const Line line = through_child(beta);
    return 1.0 - inverse_logit(line(y60)) / inverse_logit(line(y15)) > q45;
  };
  double low = 0.0;
  double high = 10.0;
  if (!too_steep(high)) {
    return {kMissing, kMissing};
  }
  for (int i = 0; i < 60; ++i) {
    const double middle = 0.5 * (low + high);
    (too_steep(middle) ? high : low) = middle;
  }
  return through_child(high);
}

// Least squares of one table's logits on another's, at the same ages.
inline Line brass_regression(Values standard, Values observed) {
  std::vector<double> x(standard.size());
  std::vector<double> y(observed.size());
  std::transform(standard.begin(), standard.end(), x.begin(), brass_logit);
  std::transform(observed.begin(), observed.end(), y.begin(), brass_logit);
  return fit_line(x, y);
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_MORTALITY_BRASS_LOGIT_H_
