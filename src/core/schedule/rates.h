#ifndef FECUNDR_CORE_SCHEDULE_RATES_H_
#define FECUNDR_CORE_SCHEDULE_RATES_H_

// Deriving a schedule's rates, and finding where its columns are at odds.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include "../base/columns.h"

namespace fecundr {

enum RateFault : std::uint8_t {
  kFallingCumulative,
  kBirthsWithoutExposure,
  kMoreBirthsThanYears,
  kRateAboveOne,
  kCumulativeDisagrees,
  kCountsDisagree,
  kRateFaults
};

// The first row with each fault, from 1, and the number that it is at odds
// with. Row 0 means that there is none.
struct RateFindings {
  std::array<int, kRateFaults> row{};
  std::array<double, kRateFaults> other{};
  int rows_before = 0;  // in the schedules already seen

  void note(RateFault fault, int i, double value = kMissing) {
    if (row[fault] == 0) {
      row[fault] = rows_before + i + 1;
      other[fault] = value;
    }
  }
};

inline double counted_rate(const Schedule& schedule, int i) {
  return schedule.births[i] / schedule.exposure[i];
}

// A first value that starts after age 15 holds earlier births too, so it gives
// no rate.
inline double cumulated_rate(const Schedule& schedule, int i) {
  const Values cumulative = schedule.cumulative;
  if (i == 0 && schedule.age[0] > kFirstFertileAge && cumulative[0] != 0.0) {
    return kMissing;
  }
  const double before = i == 0 ? 0.0 : cumulative[i - 1];
  const double rate = (cumulative[i] - before) / schedule.width[i];
  return std::abs(rate) < 1e-12 ? 0.0 : rate;
}

inline double derived_rate(const Schedule& schedule, int i) {
  return schedule.has_counts() ? counted_rate(schedule, i)
                               : cumulated_rate(schedule, i);
}

inline void check_rising(Values cumulative, RateFindings& found) {
  double before = kMissing;
  for (int i = 0; i < cumulative.size(); ++i) {
    if (cumulative[i] - before < -1e-12) {
      found.note(kFallingCumulative, i, before);
    }
    before = std::isnan(cumulative[i]) ? before : cumulative[i];
  }
}

inline void check_counts(const Schedule& schedule, RateFindings& found) {
  double births = 0.0;
  double years = 0.0;
  for (int i = 0; i < schedule.size(); ++i) {
    if (schedule.exposure[i] == 0.0 && schedule.births[i] > 0.0) {
      found.note(kBirthsWithoutExposure, i);
    }
    if (!std::isnan(schedule.births[i] + schedule.exposure[i])) {
      births += schedule.births[i];
      years += schedule.exposure[i];
    }
  }
  if (births > std::max(years, 10.0)) {
    found.note(kMoreBirthsThanYears, 0);
  }
}

// One birth in a few woman-months is a rate above 1, and no mistake.
inline void check_rate_unit(const Schedule& schedule, RateFindings& found) {
  for (int i = 0; i < schedule.size(); ++i) {
    const double rate = schedule.rate[i];
    if (rate > 1.0 &&
        !(schedule.has_counts() && rate <= 3.0 * counted_rate(schedule, i))) {
      found.note(kRateAboveOne, i);
    }
  }
}

// Cumulative values printed to two decimals may be out by this much.
inline constexpr double kCumulativeRounding = 0.011;

inline void compare_with_cumulative(const Schedule& schedule,
                                    RateFindings& found) {
  for (int i = 1; i < schedule.size(); ++i) {
    const double rate = cumulated_rate(schedule, i);
    if (std::abs(schedule.rate[i] - rate) * schedule.width[i] >
        kCumulativeRounding) {
      found.note(kCumulativeDisagrees, i, rate);
    }
  }
}

// The power of ten, `coarsest` at most, to which values seem to be rounded.
inline double rounding_unit(Values x, double coarsest) {
  constexpr double kFinest = 1e-7;
  double unit = coarsest;
  for (const double value : x) {
    while (unit > kFinest &&
           std::abs(value / unit - std::nearbyint(value / unit)) > 1e-6) {
      unit /= 10.0;
    }
  }
  return unit;
}

// A count that ends in zeros may be rounded, or may be an exact round number.
inline double count_slack(double count, double unit) {
  return std::min(0.5 * unit, std::max(0.5, 0.02 * std::abs(count)));
}

// Catches counts that were edited while their rate was not, allowing for the
// rounding of all three columns.
inline void compare_with_counts(const Schedule& schedule, RateFindings& found) {
  const auto excess = [&schedule](int i) {
    const double rate = schedule.rate[i];
    return std::abs(rate - counted_rate(schedule, i)) - 0.005 * std::abs(rate);
  };
  int i = 0;
  while (i < schedule.size() && !(excess(i) > 0.0)) {
    ++i;
  }
  if (i == schedule.size()) {
    return;
  }
  // A mean of rates per 1,000 keeps their error, but no longer looks rounded.
  const double rate_unit = std::max(rounding_unit(schedule.rate, 0.01), 0.001);
  const double births_unit = rounding_unit(schedule.births, 1000.0);
  const double years_unit = rounding_unit(schedule.exposure, 1000.0);
  for (; i < schedule.size(); ++i) {
    const double years = schedule.exposure[i];
    const double births_slack =
        count_slack(schedule.births[i], births_unit) +
        count_slack(years, years_unit) * std::abs(schedule.rate[i]);
    if (excess(i) > 0.5 * rate_unit + births_slack / years) {
      found.note(kCountsDisagree, i, counted_rate(schedule, i));
    }
  }
}

// `given` says that the table had a rate of its own; if not, it is derived.
inline void check_rates(const Schedule& schedule, bool given,
                        RateFindings& found) {
  if (schedule.has_counts()) {
    check_counts(schedule, found);
    if (given) {
      compare_with_counts(schedule, found);
    }
  }
  if (given || schedule.has_counts()) {
    check_rate_unit(schedule, found);
    if (!schedule.cumulative.empty()) {
      compare_with_cumulative(schedule, found);
    }
  }
}

struct PlausibleLimits {
  double most_children;
  double youngest_parent;
  double oldest_parent;
};

// The total of the known rates, if sampling error cannot explain its excess.
inline double impossible_total(const Schedule& schedule, double most) {
  double total = 0.0;
  for (int i = 0; i < schedule.rate.size(); ++i) {
    total += schedule.rate[i] > 0.0 ? schedule.children(i) : 0.0;
  }
  if (total <= most) {
    return kMissing;
  }
  double variance = 0.0;
  for (int i = 0; i < schedule.size(); ++i) {
    double own = schedule.rate_variance(i);
    if (std::isnan(own) && schedule.has_counts()) {
      own = schedule.rate[i] / schedule.exposure[i];
    }
    variance += own > 0.0 ? own * schedule.width[i] * schedule.width[i] : 0.0;
  }
  return total - 3.0 * std::sqrt(variance) > most ? total : kMissing;
}

// The first age with births at which nobody has any, or NaN. The tails of a
// fitted curve are let pass.
inline double impossible_age(const Schedule& schedule,
                             const PlausibleLimits& limits) {
  constexpr double kNegligibleChildren = 0.005;
  double children = 0.0;
  const auto adds_too_many = [&](int i) {
    if (!schedule.rate.empty() && schedule.rate[i] > 0.0) {
      children += schedule.children(i);
    }
    return children > kNegligibleChildren;
  };
  int i = 0;
  for (; i < schedule.size() && schedule.end(i) <= limits.youngest_parent;
       ++i) {
    if (adds_too_many(i) || (!schedule.parity.empty() &&
                             schedule.parity[i] > kNegligibleChildren)) {
      return schedule.age[i];
    }
  }
  for (i = schedule.size() - 1;
       i >= 0 && schedule.age[i] >= limits.oldest_parent; --i) {
    if (adds_too_many(i)) {
      return schedule.age[i];
    }
  }
  return kMissing;
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_SCHEDULE_RATES_H_
