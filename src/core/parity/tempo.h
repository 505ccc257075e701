#ifndef FECUNDR_CORE_PARITY_TEMPO_H_
#define FECUNDR_CORE_PARITY_TEMPO_H_

// The change in the mean age at birth, and totals adjusted for it.

#include <cmath>
#include <vector>

#include "../base/columns.h"
#include "../schedule/summary.h"

namespace fecundr {

// Every function here takes schedules with no missing rate.

// The variance of the sum of weight[i] * rate[i]; NaN if it is unknown.
inline double weighted_variance(const Schedule& schedule,
                                const std::vector<double>& weight) {
  double own = 0.0;
  double shared = 0.0;
  for (int i = 0; i < schedule.size(); ++i) {
    // The `se` of a cell with no births is a bound, and would swamp the rest.
    if (schedule.rate[i] > 0.0) {
      const double common =
          schedule.se_shared.empty() ? 0.0 : schedule.se_shared[i];
      const double rest = schedule.rate_variance(i) - common * common;
      own += weight[i] * weight[i] * (rest < 0.0 ? 0.0 : rest);
      shared += weight[i] * common;
    }
  }
  return own + shared * shared;
}

struct NoisyValue {
  double value = kMissing;
  double variance = kMissing;
};

// The exact ages at which both schedules start or end an interval.
inline std::vector<double> common_breaks(const Schedule& a, const Schedule& b) {
  const auto limit = [](const Schedule& schedule, int i) {
    return i < schedule.size() ? schedule.age[i] : schedule.end(i - 1);
  };
  std::vector<double> breaks;
  for (int i = 0, j = 0; i <= a.size() && j <= b.size();) {
    const double gap = limit(a, i) - limit(b, j);
    if (std::abs(gap) <= kAgeTolerance) {
      breaks.push_back(limit(a, i));
    }
    i += gap <= kAgeTolerance ? 1 : 0;
    j += gap >= -kAgeTolerance ? 1 : 0;
  }
  return breaks;
}

// The mean age of the births between the breaks, each at its group's midpoint.
inline NoisyValue grouped_mean_age(const Schedule& schedule,
                                   const std::vector<double>& breaks) {
  const int groups = static_cast<int>(breaks.size()) - 1;
  std::vector<double> width(groups);
  std::vector<double> rate(groups);
  std::vector<int> group(schedule.size(), -1);
  for (int g = 0, i = 0; g < groups; ++g) {
    width[g] = breaks[g + 1] - breaks[g];
    for (; i < schedule.size() && schedule.midpoint(i) < breaks[g + 1]; ++i) {
      if (schedule.midpoint(i) > breaks[g]) {
        group[i] = g;
        rate[g] += schedule.children(i) / width[g];
      }
    }
  }
  Schedule grouped;
  grouped.age = Values(breaks.data(), groups);
  grouped.width = width;
  grouped.rate = rate;
  const AgeMoments moments = age_moments(grouped);
  std::vector<double> slope(schedule.size());
  for (int i = 0; i < schedule.size(); ++i) {
    if (group[i] >= 0) {
      slope[i] = schedule.width[i] *
                 (grouped.midpoint(group[i]) - moments.mean) / moments.total;
    }
  }
  return {moments.mean, weighted_variance(schedule, slope)};
}

// The yearly change in the mean age. It is measured on the ages and groups that
// the two schedules share, or a change of table would pass for one of timing.
inline NoisyValue age_change(const Schedule& before, const Schedule& after,
                             double years) {
  const std::vector<double> breaks = common_breaks(before, after);
  if (breaks.size() < 3) {
    return {};
  }
  const NoisyValue from = grouped_mean_age(before, breaks);
  const NoisyValue to = grouped_mean_age(after, breaks);
  return {(to.value - from.value) / years,
          (to.variance + from.variance) / (years * years)};
}

struct TempoAdjustment {
  double unadjusted = 0.0;  // the method's total if timing did not change
  NoisyValue adjusted{0.0, 0.0};
  // The variance that the change in age would give if it were really zero. To
  // judge it at the estimate would pass only the totals that are low by chance.
  double noise = 0.0;
};

// Bongaarts and Feeney divide the sum of the rates by 1 - r. Given `waiting`,
// the share of women who have yet to reach the order, Bongaarts and Sobotka do
// so to the hazard of reaching it.
inline TempoAdjustment adjust_order(const Schedule& schedule, Values waiting,
                                    NoisyValue change) {
  std::vector<double> weight(schedule.size());
  double sum = 0.0;
  for (int i = 0; i < schedule.size(); ++i) {
    if (waiting.empty() || waiting[i] > 0.0) {
      weight[i] = schedule.width[i] / (waiting.empty() ? 1.0 : waiting[i]);
      sum += weight[i] * schedule.rate[i];
    }
  }
  if (sum == 0.0) {
    return {};
  }
  const auto total = [&](double x) {
    return waiting.empty() ? x : -std::expm1(-x);
  };
  // The squared slope of the adjusted total in the sum, at a given 1 - r.
  const auto gain = [&](double pace) {
    return std::pow((waiting.empty() ? 1.0 : std::exp(-sum / pace)) / pace, 2);
  };
  const auto from_change = [&](double pace) {
    return gain(pace) * std::pow(sum / pace, 2) * change.variance;
  };
  const double pace = 1.0 - change.value;
  return {total(sum),
          {total(sum / pace), gain(pace) * weighted_variance(schedule, weight) +
                                  from_change(pace)},
          from_change(1.0)};
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_PARITY_TEMPO_H_
