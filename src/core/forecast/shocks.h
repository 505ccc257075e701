#ifndef FECUNDR_CORE_FORECAST_SHOCKS_H_
#define FECUNDR_CORE_FORECAST_SHOCKS_H_

// A shock is a change of the total, from one period to the next, far outside
// the run of the series: a war, a superstition, a new benefit, a late register.
// It says nothing about the trend, and much of it usually passes.

#include <algorithm>
#include <cmath>
#include <vector>

#include "period_table.h"

namespace fecundr {

// Surprises in the log total up to these are ordinary; twice these, all shock.
inline constexpr double kShockFloorYearly = 0.06;
inline constexpr double kShockFloorFiveYearly = 0.35;
// The share of a shock in the last period that is expected to pass, and the
// standard deviation of that share.
inline constexpr double kShockPassing = 0.7;
inline constexpr double kShockDoubt = 0.5;
inline constexpr double kShockMemory = 3;  // years in which one may yet pass

struct TotalChange {
  double size = 0;  // of the log total
  double variance = 0;
};

// Over the ages seen in both periods; none where those are too few to tell.
inline TotalChange total_change(const PeriodTable& table, int period) {
  double before = 0;
  double after = 0;
  double variance = 0;
  int seen = 0;
  for (int a = 0; a < table.ages; ++a) {
    if (!std::isnan(table.rate(a, period - 1) + table.rate(a, period))) {
      before += table.rate(a, period - 1);
      after += table.rate(a, period);
      variance += table.stated_variance(a, period - 1) +
                  table.stated_variance(a, period);
      ++seen;
    }
  }
  if (2 * seen < table.ages || before <= 0 || after <= 0) {
    return {};
  }
  return {std::log(after / before), variance / (before * after)};
}

// The surprise that a series as jumpy as this one has lately been would pass
// only rarely.
inline double ordinary_surprise(const std::vector<TotalChange>& changes) {
  constexpr int kFewest = 5;
  constexpr int kMost = 10;
  const int size = static_cast<int>(changes.size());
  std::vector<double> jumps;
  for (int t = std::max(2, size - kMost); t < size; ++t) {
    jumps.push_back(std::abs(changes[t].size - changes[t - 1].size));
  }
  const int count = static_cast<int>(jumps.size());
  if (count < kFewest) {
    return 0;
  }
  std::nth_element(jumps.begin(), jumps.begin() + count / 2, jumps.end());
  return 2.5 * jumps[count / 2];
}

// How far a change lies outside the range from none to the median of the last
// three. A trend that goes on is no surprise, and nor is one that stops.
inline double surprise_at(const std::vector<TotalChange>& changes, int period) {
  const auto back = [&](int lag) {
    return changes[std::max(period - lag, std::min(period - 1, 1))].size;
  };
  const double usual = std::clamp(back(1), std::min(back(2), back(3)),
                                  std::max(back(2), back(3)));
  const double change = changes[period].size;
  return change -
         std::clamp(change, std::min(usual, 0.0), std::max(usual, 0.0));
}

// Each age's part in a `shock` to the log total, which is a part of `change`.
inline std::vector<double> shock_by_age(const PeriodTable& table, int period,
                                        double shock, double change) {
  constexpr double kSteadyingRate = 0.01;  // small rates move with the total
  constexpr double kLargestOwn = 0.5;      // any more is a small count's chance
  std::vector<double> parts(table.ages, shock);
  for (int a = 0; a < table.ages; ++a) {
    const double own = std::log(
        (table.rate(a, period) + kSteadyingRate) /
        (table.rate(a, period - 1) * std::exp(change) + kSteadyingRate));
    if (!std::isnan(own)) {
      parts[a] += std::clamp(own, -kLargestOwn, kLargestOwn) * shock / change;
    }
  }
  return parts;
}

inline void rescale_periods(PeriodTable& table, int end,
                            const std::vector<double>& logs, double times) {
  for (int a = 0; a < table.ages; ++a) {
    const double factor = std::exp(times * logs[a]);
    for (int t = 0; t < end; ++t) {
      table.rates[t * table.ages + a] *= factor;
      if (!table.variances.empty()) {
        table.variances[t * table.ages + a] *= factor * factor;
      }
    }
  }
}

// Splices the periods before each shock onto those after it, and takes back the
// passing share of a shock in the last. Returns the variance that this leaves
// in the log of the level.
inline double remove_shocks(PeriodTable& table) {
  std::vector<TotalChange> changes(table.periods);
  for (int t = 1; t < table.periods; ++t) {
    changes[t] = total_change(table, t);
  }
  const double ordinary =
      std::max(table.step < 3 ? kShockFloorYearly : kShockFloorFiveYearly,
               ordinary_surprise(changes));
  const int memory = std::max(1, table.periods_in(kShockMemory));
  double open = 0;  // what has not passed of the shock in period `opened`
  int opened = 0;
  for (int t = 1; t < table.periods; ++t) {
    const double limit = std::max(ordinary, 3 * std::sqrt(changes[t].variance));
    const double surprise = surprise_at(changes, t);
    const double shock =
        surprise * std::clamp(std::abs(surprise) / limit - 1, 0.0, 1.0);
    // A return from a recent shock is not a new one.
    open = t - opened > memory ? 0 : open;
    const double fresh =
        std::clamp(shock + open, std::min(shock, 0.0), std::max(shock, 0.0));
    open = fresh == 0 ? open + shock : fresh;
    opened = fresh == 0 ? opened : t;
    if (shock != 0) {
      const std::vector<double> parts =
          shock_by_age(table, t, shock, changes[t].size);
      rescale_periods(table, t, parts, 1);
      if (t == table.periods - 1) {
        rescale_periods(table, t + 1, parts, -kShockPassing * fresh / shock);
      }
    }
  }
  // One that has stayed a while is taken to last, with less and less doubt.
  const int stayed = table.periods - 1 - opened;
  return stayed < memory ? std::pow(kShockDoubt * open / (1 + stayed), 2) : 0;
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_FORECAST_SHOCKS_H_
