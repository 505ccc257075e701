#ifndef FECUNDR_CORE_BASE_COLUMNS_H_
#define FECUNDR_CORE_BASE_COLUMNS_H_

#include <cmath>

#include "span.h"
#include "status.h"

namespace fecundr {

// A total is total fertility only if it covers these exact ages.
inline constexpr double kFirstFertileAge = 15.0;
inline constexpr double kLastFertileAge = 50.0;
// Ages closer than this are the same age.
inline constexpr double kAgeTolerance = 1e-8;

// One schedule, youngest interval first. An absent column is empty, and a
// missing value is NaN.
struct Schedule {
  Values age;
  Values width;
  Values rate;
  Values cumulative;
  Values parity;
  Values births;
  Values exposure;
  Values se;
  // The covariance of two different rates is the product of their se_shared.
  Values se_shared = {};

  int size() const { return age.size(); }
  double end(int i) const { return age[i] + width[i]; }
  double midpoint(int i) const { return age[i] + 0.5 * width[i]; }
  double children(int i) const { return rate[i] * width[i]; }
  bool has_counts() const { return !births.empty() && !exposure.empty(); }

  Schedule slice(int from, int to) const {
    return {age.slice(from, to),      width.slice(from, to),
            rate.slice(from, to),     cumulative.slice(from, to),
            parity.slice(from, to),   births.slice(from, to),
            exposure.slice(from, to), se.slice(from, to),
            se_shared.slice(from, to)};
  }

  // From `se`, or else as for a Poisson count; NaN when neither is known.
  double rate_variance(int i) const {
    if (!se.empty()) {
      return se[i] * se[i];
    }
    return has_counts() ? rate[i] / exposure[i] : kMissing;
  }
};

// The rows from the first known value to just past the last.
struct KnownRange {
  int from = 0;
  int to = 0;
  bool has_hole = false;

  bool empty() const { return from == to; }
};

inline KnownRange known_range(Values x) {
  KnownRange range{0, x.size(), false};
  while (range.to > 0 && std::isnan(x[range.to - 1])) {
    --range.to;
  }
  while (range.from < range.to && std::isnan(x[range.from])) {
    ++range.from;
  }
  for (int i = range.from; i < range.to; ++i) {
    range.has_hole = range.has_hole || std::isnan(x[i]);
  }
  return range;
}

// Whether the known rates run unbroken across the childbearing ages.
inline Status completeness(const Schedule& schedule, const KnownRange& known) {
  if (known.empty() || known.has_hole) {
    return kMissingRate;
  }
  // Age 49 reached in the year ends at 49.5.
  const bool covered =
      schedule.age[known.from] <= kFirstFertileAge + kAgeTolerance &&
      schedule.end(known.to - 1) >= kLastFertileAge - 0.5 - kAgeTolerance;
  return covered ? kOk : kPartialAges;
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_BASE_COLUMNS_H_
