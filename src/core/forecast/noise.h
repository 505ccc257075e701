#ifndef FECUNDR_CORE_FORECAST_NOISE_H_
#define FECUNDR_CORE_FORECAST_NOISE_H_

// How much of a table's movement is chance.

#include <algorithm>
#include <cmath>
#include <vector>

#include "period_table.h"

namespace fecundr {

// The sampling error of a sum of one schedule's rates.
class SumError {
 public:
  void add(double variance, double shared) {
    own_ += variance - shared * shared;
    shared_ += shared;
  }
  double variance() const { return std::max(0.0, own_ + shared_ * shared_); }

 private:
  double own_ = 0;
  double shared_ = 0;
};

// Sampling variance per unit of rate, judged from how rough the last ten years
// of the table are. Real change is smooth along age or along time, so
// differencing twice along both leaves the noise; square roots make it alike at
// all ages. Five-year tables are too coarse for this, and count as exact.
inline double table_roughness(const PeriodTable& table) {
  constexpr int kPeriods = 10;
  constexpr double kSmallestRate = 0.02;
  if (table.step > 1 || table.width > 1) {
    return 0;
  }
  const int first = std::max(0, table.periods - kPeriods - 2) * table.ages;
  std::vector<double> roots(table.rates.begin() + first, table.rates.end());
  for (double& root : roots) {
    root = std::sqrt(root);
  }
  const auto bend = [&](int cell) {
    return roots[cell - 1] - 2 * roots[cell] + roots[cell + 1];
  };
  double sum = 0;
  int count = 0;
  const int periods = static_cast<int>(roots.size()) / table.ages;
  for (int t = 1; t + 1 < periods; ++t) {
    for (int a = 1; a + 1 < table.ages; ++a) {
      const int cell = t * table.ages + a;
      const double contrast =
          bend(cell - table.ages) - 2 * bend(cell) + bend(cell + table.ages);
      double around = 0;
      for (const int row : {cell - table.ages, cell, cell + table.ages}) {
        const double* rate = &table.rates[first + row];
        around += rate[-1] + rate[0] + rate[1];
      }
      if (around > 9 * kSmallestRate) {
        sum += contrast * contrast;
        ++count;
      }
    }
  }
  // The squared weights add to 36, and a root has a quarter of the variance.
  return count == 0 ? 0 : sum / count / 9;
}

inline double period_sum(const PeriodTable& table, int period) {
  double sum = 0;
  for (int a = 0; a < table.ages; ++a) {
    sum += table.rate(a, period);
  }
  return sum;
}

// The same for yearly age groups, whose shares of the total really change
// smoothly from year to year.
inline double share_roughness(const PeriodTable& table) {
  double sum = 0;
  int count = 0;
  for (int t = 2; t < table.periods; ++t) {
    const double sums[] = {period_sum(table, t - 2), period_sum(table, t - 1),
                           period_sum(table, t)};
    if (!(sums[0] * sums[1] * sums[2] > 0)) {
      continue;
    }
    for (int a = 0; a < table.ages; ++a) {
      const auto root = [&](int i) {
        return std::sqrt(table.rate(a, t - 2 + i) * sums[1] / sums[i]);
      };
      sum += std::pow(root(0) - 2 * root(1) + root(2), 2);
    }
    count += table.ages - 1;
  }
  return count == 0 ? 0 : sum / count * 4 / 6;
}

// The same for a yearly total, in which noise alone makes each change undo the
// one before.
inline double total_roughness(const PeriodTable& table) {
  constexpr int kFewest = 3;
  double sum = 0;
  int count = 0;
  for (int t = 2; t < table.periods; ++t) {
    const double middle = table.rate(0, t - 1);
    const double undone =
        (middle - table.rate(0, t - 2)) * (middle - table.rate(0, t)) / middle;
    if (std::isfinite(undone)) {
      sum += undone;
      ++count;
    }
  }
  return count < kFewest ? 0 : std::max(0.0, sum / count);
}

// For a forecast of periods whose table does not state its errors.
inline double unstated_dispersion(const PeriodTable& table) {
  if (table.step > 1 || table.width == 1) {
    return table_roughness(table);
  }
  return table.ages == 1 ? total_roughness(table) : share_roughness(table);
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

#endif  // FECUNDR_CORE_FORECAST_NOISE_H_
