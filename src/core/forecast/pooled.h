#ifndef FECUNDR_CORE_FORECAST_POOLED_H_
#define FECUNDR_CORE_FORECAST_POOLED_H_

// The "pooled" forecast: for each horizon, a regression of the change in a log
// rate on the terms below, over many populations. bench/forecast.R fits it.

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "rate_trend.h"
#include "recent_rates.h"

namespace fecundr {

// Tables that have coefficients and errors of their own, in the order of R's
// `series_kinds`.
enum class SeriesKind { kSingle, kGrouped, kTotal, kFiveYear, kFiveYearTotal };

inline SeriesKind series_kind(const PeriodTable& table, double step) {
  if (step > 1) {
    return table.ages == 1 ? SeriesKind::kFiveYearTotal : SeriesKind::kFiveYear;
  }
  if (table.ages == 1) {
    return SeriesKind::kTotal;
  }
  return table.width < 3 ? SeriesKind::kSingle : SeriesKind::kGrouped;
}

inline constexpr int kLongestForecast = 15;  // years, for a total
inline constexpr int kCommonTerms = 11;
inline constexpr int kAgeTerms = 9;
inline constexpr std::array<const char*, kCommonTerms + kAgeTerms> kTermNames{
    "trend_short",   "trend_long", "trend_falling", "trend_level",
    "trend_squared", "constant",   "level",         "level_high",
    "level_highest", "ageing",     "spread",        "shape_short",
    "shape_long",    "ripple",     "age",           "age_level",
    "age_high",      "age_trend",  "age_squared",   "share"};

struct PooledTerms {
  SeriesKind kind;
  Slopes recent;
  Slopes lasting;
  double level;
  std::array<double, kCommonTerms> common;
  std::vector<std::array<double, kAgeTerms>> by_age;
};

inline double weighted_mean(const Rates& x, const Rates& weights) {
  return std::inner_product(x.begin(), x.end(), weights.begin(), 0.0) /
         (sum_of(weights) + 1e-12);
}

inline Slopes per_step(Slopes slopes, double periods) {
  slopes.trend *= periods;
  slopes.trend_doubt *= periods * periods;
  for (std::size_t a = 0; a < slopes.by_age.size(); ++a) {
    slopes.by_age[a] *= periods;
    slopes.age_doubt[a] *= periods * periods;
  }
  return slopes;
}

// For the regression whose periods are `step` years long. Each term is held
// within the range that the regression has seen.
inline PooledTerms pooled_terms(const RecentRates& recent, double step) {
  const PeriodTable& table = recent.table;
  const Pace& pace = step == 1 ? kYearlyPace : kFiveYearlyPace;
  const int stretch = table.periods_in(step);
  const auto slopes = [&](int periods) {
    const int wanted = (periods - 1) * stretch + 1;
    Slopes found =
        per_step(wanted == recent.pace().long_periods ? recent.long_slopes
                                                      : recent.slopes(wanted),
                 stretch);
    found.limit_rise(pace.rise);
    return found;
  };
  const double level =
      std::log(std::clamp(recent.total(), 1.0, step == 1 ? 4.5 : 8.5) / 1.7);
  PooledTerms terms{series_kind(table, step),
                    slopes(pace.short_periods),
                    slopes(pace.long_periods),
                    level,
                    {},
                    {}};
  Rates z(table.ages);
  for (int a = 0; a < table.ages; ++a) {
    z[a] = std::clamp(recent.midpoint(a), kFirstFertileAge, kLastFertileAge);
  }
  const double mean_age = weighted_mean(z, recent.level);
  Rates squares(table.ages);
  Rates shares = recent.smooth(recent.level);
  double ageing = 0;  // the change in the mean age that the short slopes imply
  const double total = recent.total();
  for (int a = 0; a < table.ages; ++a) {
    ageing += (z[a] - mean_age) * terms.recent.by_age[a] * recent.level[a] *
              table.width / total;
    z[a] = (z[a] - mean_age) / 10;
    squares[a] = z[a] * z[a];
    shares[a] = std::min(10 * shares[a] / total, 1.2);
  }
  const double variance = weighted_mean(squares, recent.level);
  const double mean_share = weighted_mean(shares, recent.level);
  const double now =
      std::clamp(terms.recent.trend, -pace.steepest, pace.steepest);
  const double trend = terms.lasting.trend;
  const double high = std::max(level - 0.2, 0.0);
  terms.common = {now,
                  trend,
                  std::min(trend, 0.0),
                  now * level,
                  now * now,
                  1,
                  level,
                  high,
                  std::max(level - 1, 0.0),
                  ageing,
                  std::clamp(std::sqrt(variance), 0.4, 0.9) - 0.6};
  terms.by_age.reserve(table.ages);
  for (int a = 0; a < table.ages; ++a) {
    terms.by_age.push_back({terms.recent.by_age[a] - terms.recent.trend,
                            terms.lasting.by_age[a] - trend,
                            std::clamp(recent.ripple[a], -0.2, 0.2), z[a],
                            z[a] * level, z[a] * high, z[a] * trend,
                            squares[a] - variance, shares[a] - mean_share});
  }
  return terms;
}

// A change in the log rates, and how much of it comes from each unit of slope.
struct LogChange {
  Rates by_age;
  double trend_leverage = 0;
  double shape_leverage = 0;
};

// `coefficients` has a row of terms for each year of horizon, kind after kind.
// Past the last horizon, the change of its last five years goes on and fades.
inline void add_pooled_change(const PooledTerms& terms, Values coefficients,
                              int years, double weight, LogChange& change) {
  constexpr double kFading = 0.9;
  if (years > kLongestForecast) {
    const double run = damped_years(kFading, years - kLongestForecast) / 5;
    add_pooled_change(terms, coefficients, kLongestForecast, weight * (1 + run),
                      change);
    add_pooled_change(terms, coefficients, kLongestForecast - 5, -weight * run,
                      change);
    return;
  }
  const int row = static_cast<int>(terms.kind) * kLongestForecast + years - 1;
  const double* common = &coefficients[row * (kCommonTerms + kAgeTerms)];
  const double* own = common + kCommonTerms;
  const double shift =
      std::inner_product(terms.common.begin(), terms.common.end(), common, 0.0);
  for (std::size_t a = 0; a < terms.by_age.size(); ++a) {
    change.by_age[a] +=
        weight * std::inner_product(terms.by_age[a].begin(),
                                    terms.by_age[a].end(), own, shift);
  }
  change.trend_leverage += weight * (common[0] + common[1] + common[2] / 2 +
                                     common[3] * terms.level);
  change.shape_leverage += weight * (own[0] + own[1]);
}

// Yearly series of high fertility are those of the baby boom, which ended
// whatever their trend. So from three children to four, the five-year
// regression, which has seen transitions and stalls, takes over.
inline double five_year_weight(const RecentRates& recent) {
  return recent.table.step > 1 ? 1 : std::clamp(recent.total() - 3, 0.0, 1.0);
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_FORECAST_POOLED_H_
