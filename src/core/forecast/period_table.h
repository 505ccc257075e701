#ifndef FECUNDR_CORE_FORECAST_PERIOD_TABLE_H_
#define FECUNDR_CORE_FORECAST_PERIOD_TABLE_H_

#include <algorithm>
#include <cmath>
#include <vector>

#include "../base/columns.h"

namespace fecundr {

inline constexpr Status kUnevenYears{"uneven_years"};
inline constexpr double kLongestTable = 500;  // years

// One population's rates by age group and period, stored period after period.
// A cell that was not observed is NaN. A cohort is a diagonal: it takes one
// step in each period, and `steps_per_age()` steps to cross an age group.
struct PeriodTable {
  int ages = 0;
  int periods = 0;
  double first_age = 0;
  double first_year = 0;
  double width = 1;  // years in an age group
  double step = 1;   // years in a period
  std::vector<double> rates;
  std::vector<double> variances;  // of sampling; empty if the data do not say
  Status status;

  double rate(int age, int period) const {
    return period < 0 || period >= periods ? kMissing
                                           : rates[period * ages + age];
  }
  double variance(int age, int period) const {
    return variances.empty() ? kMissing : variances[period * ages + age];
  }
  int periods_in(double years) const {
    return static_cast<int>(std::lround(years / step));
  }
  int steps_per_age() const { return periods_in(width); }
  int steps() const { return ages * steps_per_age(); }
  int group_at(int cohort_step) const { return cohort_step / steps_per_age(); }
  double age_at(int cohort_step) const {
    return first_age + cohort_step * step;
  }
};

inline bool is_whole(double x) {
  return std::abs(x - std::round(x)) < kAgeTolerance;
}

// The shortest distance between two different years, or `lone` if all are one.
inline double year_spacing(std::vector<double> years, double lone) {
  std::sort(years.begin(), years.end());
  double spacing = kInfinity;
  for (std::size_t i = 1; i < years.size(); ++i) {
    if (years[i] > years[i - 1]) {
      spacing = std::min(spacing, years[i] - years[i - 1]);
    }
  }
  return std::isfinite(spacing) ? spacing : lone;
}

// Sets the extent of the table from the rows in `known`.
inline Status measure_table(const Schedule& rows, Values year,
                            const std::vector<int>& known, PeriodTable& table) {
  std::vector<double> years;
  double last_age = 0;
  table.first_age = kInfinity;
  table.width = rows.width[known[0]];
  for (const int i : known) {
    years.push_back(year[i]);
    table.first_age = std::min(table.first_age, rows.age[i]);
    last_age = std::max(last_age, rows.age[i]);
  }
  const auto [first, last] = std::minmax_element(years.begin(), years.end());
  table.first_year = *first;
  table.step = year_spacing(years, table.width);
  for (const int i : known) {
    if (rows.width[i] != table.width ||
        table.width != std::floor(table.width) ||
        !is_whole((rows.age[i] - table.first_age) / table.width)) {
      return kUnevenAges;
    }
    if (!is_whole((year[i] - table.first_year) / table.step)) {
      return kUnevenYears;
    }
  }
  if (table.step < 1 || table.step != std::floor(table.step) ||
      !is_whole(table.width / table.step) || *last - *first > kLongestTable) {
    return kUnevenYears;
  }
  table.ages = 1 + static_cast<int>(
                       std::lround((last_age - table.first_age) / table.width));
  table.periods = 1 + table.periods_in(*last - *first);
  return kOk;
}

// From one population's rows, in any order.
inline PeriodTable period_table(const Schedule& rows, Values year) {
  std::vector<int> known;
  for (int i = 0; i < rows.size(); ++i) {
    if (!std::isnan(rows.rate[i])) {
      known.push_back(i);
    }
  }
  PeriodTable table;
  table.status =
      known.empty() ? kMissingRate : measure_table(rows, year, known, table);
  if (!table.status.ok()) {
    return table;
  }
  table.rates.assign(static_cast<std::size_t>(table.ages) * table.periods,
                     kMissing);
  if (!rows.se.empty() || rows.has_counts()) {
    table.variances = table.rates;
  }
  for (const int i : known) {
    const int cell =
        table.periods_in(year[i] - table.first_year) * table.ages +
        table.group_at(table.periods_in(rows.age[i] - table.first_age));
    table.rates[cell] = rows.rate[i];
    if (!table.variances.empty()) {
      // A cell seen in one cluster has counts, but no design-based error.
      const double stated = rows.rate_variance(i);
      const double variance = std::isnan(stated) && rows.has_counts()
                                  ? rows.rate[i] / rows.exposure[i]
                                  : stated;
      table.variances[cell] = variance < 1e6 ? variance : kMissing;
    }
  }
  return table;
}

// Sampling variance per unit of rate, judged from how rough the table is up to
// `origin`. Real change is smooth along age or along time, so differencing
// twice along both leaves the noise; square roots make it alike at all ages.
// Five-year tables are too coarse for this, and count as exact.
inline double table_roughness(const PeriodTable& table, int origin) {
  constexpr int kPeriods = 10;
  constexpr double kSmallestRate = 0.02;
  constexpr double kSecondDifference[] = {1, -2, 1};
  if (table.step > 1 || table.width > 1) {
    return 0;
  }
  double sum = 0;
  int count = 0;
  for (int t = std::max(2, origin - kPeriods + 1); t <= origin; ++t) {
    for (int a = 2; a < table.ages; ++a) {
      double contrast = 0;
      double mean = 0;
      for (int i = 0; i < 3; ++i) {
        for (int j = 0; j < 3; ++j) {
          const double rate = table.rate(a - i, t - j);
          contrast +=
              kSecondDifference[i] * kSecondDifference[j] * std::sqrt(rate);
          mean += rate / 9;
        }
      }
      if (mean > kSmallestRate) {
        sum += contrast * contrast;
        ++count;
      }
    }
  }
  // The squared weights add to 36, and a root has a quarter of the variance.
  return count == 0 ? 0 : sum / count / 9;
}

// Sampling variance per unit of rate at each age of one period: the inverse of
// the effective exposure. A cell without births says nothing about it, so it
// borrows from the nearest age that has some, or else takes `fallback`.
inline std::vector<double> table_dispersion(const PeriodTable& table,
                                            int period, double fallback) {
  std::vector<double> dispersion(table.ages, fallback);
  if (table.variances.empty()) {
    return dispersion;
  }
  const auto informative = [&](int a) {
    return a >= 0 && a < table.ages && table.rate(a, period) > 1e-9 &&
           table.variance(a, period) >= 0;
  };
  for (int a = 0; a < table.ages; ++a) {
    for (int gap = 0; gap < table.ages; ++gap) {
      const int donor = informative(a - gap) ? a - gap : a + gap;
      if (informative(donor)) {
        dispersion[a] =
            table.variance(donor, period) / table.rate(donor, period);
        break;
      }
    }
  }
  return dispersion;
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_FORECAST_PERIOD_TABLE_H_
