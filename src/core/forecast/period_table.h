#ifndef FECUNDR_CORE_FORECAST_PERIOD_TABLE_H_
#define FECUNDR_CORE_FORECAST_PERIOD_TABLE_H_

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "../base/columns.h"

namespace fecundr {

inline constexpr Status kUnevenYears{"uneven_years"};
inline constexpr double kLongestTable = 500;  // years
inline constexpr double kLongPeriod = 5;      // years

// For numbers that are not negative; std::lround() is several times slower.
inline int nearest(double x) { return static_cast<int>(2 * x + 1) / 2; }

inline bool is_whole(double x) {
  return std::abs(x - nearest(x)) < kAgeTolerance;
}

// What the rows of a table are, and so which years it may have.
enum class TableKind {
  kDiagonals,  // periods that divide the age groups, read along diagonals
  kCohorts,    // cohorts, each cell placed in the year in which it starts
  kPeriods     // periods in their own right, one or five years long
};

// One population's rates by age group and period, stored period after period.
// A cell that was not observed is NaN. A cohort is a diagonal, which advances
// by one stride() at each step.
struct PeriodTable {
  int ages = 0;
  int periods = 0;
  double first_age = 0;
  double first_year = 0;
  double width = 1;  // years in an age group
  double step = 1;   // years from one period to the next
  TableKind kind = TableKind::kDiagonals;
  std::vector<double> rates;
  std::vector<double> variances;  // of sampling; empty if the data do not say
  // The product of two is the covariance of two rates of one schedule.
  std::vector<double> shared;
  Status status;

  double rate(int age, int period) const {
    return period < 0 || period >= periods ? kMissing
                                           : rates[period * ages + age];
  }
  double variance(int age, int period) const {
    return variances.empty() ? kMissing : variances[period * ages + age];
  }
  double stated_variance(int age, int period) const {
    const double stated = variance(age, period);
    return std::isnan(stated) ? 0 : stated;
  }
  double shared_error(int age, int period) const {
    return shared.empty() ? 0 : shared[period * ages + age];
  }
  int periods_in(double years) const { return nearest(years / step); }
  // A cohort's own cells are whole age groups.
  double stride() const { return kind == TableKind::kDiagonals ? step : width; }
  int steps_in(double years) const { return nearest(years / stride()); }
  int steps() const { return ages * steps_in(width); }
  int group_at(int cohort_step) const { return cohort_step / steps_in(width); }
  double age_at(int cohort_step) const {
    return first_age + cohort_step * stride();
  }
  int period_at(int cohort, int cohort_step) const {
    return cohort + cohort_step * periods_in(stride());
  }

  // The periods from `years` before `origin` up to it.
  PeriodTable recent(int origin, double years) const {
    const int first = std::max(0, origin - periods_in(years));
    const auto part = [&](const std::vector<double>& cells) {
      const Values kept =
          Values(cells).slice(first * ages, (origin + 1) * ages);
      return std::vector<double>(kept.begin(), kept.end());
    };
    return {ages,
            origin + 1 - first,
            first_age,
            first_year + first * step,
            width,
            step,
            kind,
            part(rates),
            part(variances),
            part(shared),
            status};
  }
};

// The years from one period to the next. `apart` is the greatest common divisor
// of their distances, which is 0 for a lone period.
inline double table_step(TableKind kind, int apart, int width) {
  if (kind == TableKind::kPeriods) {
    return apart > 0 && is_whole(apart / kLongPeriod) ? kLongPeriod : 1;
  }
  return kind == TableKind::kCohorts || apart == 0 ? std::gcd(apart, width)
                                                   : apart;
}

// Diagonals need periods that follow one another, not merely share a divisor.
inline bool has_neighbours(const PeriodTable& table, Values year,
                           const std::vector<int>& known) {
  std::vector<bool> seen(table.periods);
  for (const int i : known) {
    seen[table.periods_in(year[i] - table.first_year)] = true;
  }
  for (int t = 1; t < table.periods; ++t) {
    if (seen[t - 1] && seen[t]) {
      return true;
    }
  }
  return table.periods == 1;
}

// Sets the extent of the table from the rows in `known`.
inline Status measure_table(const Schedule& rows, Values year, TableKind kind,
                            const std::vector<int>& known, PeriodTable& table) {
  double first_age = kInfinity;
  double last_age = 0;
  double first_year = kInfinity;
  double last_year = -kInfinity;
  for (const int i : known) {
    first_age = std::min(first_age, rows.age[i]);
    last_age = std::max(last_age, rows.age[i]);
    first_year = std::min(first_year, year[i]);
    last_year = std::max(last_year, year[i]);
  }
  table.first_age = first_age;
  table.first_year = first_year;
  table.width = rows.width[known[0]];
  if (table.width != std::floor(table.width)) {
    return kUnevenAges;
  }
  const double per_width = 1 / table.width;
  int apart = 0;
  double since = 0;
  for (const int i : known) {
    if (rows.width[i] != table.width ||
        !is_whole((rows.age[i] - table.first_age) * per_width)) {
      return kUnevenAges;
    }
    if (year[i] - table.first_year == since) {
      continue;
    }
    since = year[i] - table.first_year;
    if (!is_whole(since) || since > kLongestTable) {
      return kUnevenYears;
    }
    apart = std::gcd(apart, nearest(since));
  }
  table.step = table_step(kind, apart, nearest(table.width));
  table.kind = kind;
  table.ages = 1 + nearest((last_age - table.first_age) / table.width);
  table.periods = 1 + table.periods_in(last_year - table.first_year);
  const bool even =
      kind != TableKind::kDiagonals || (is_whole(table.width / table.step) &&
                                        has_neighbours(table, year, known));
  return even ? kOk : kUnevenYears;
}

// The sampling variance of each row. A cell seen in one cluster has counts but
// no `se`, and weighted counts are not Poisson counts. So such a cell's counts
// are scaled as the errors of the other cells of its period are to theirs.
inline std::vector<double> row_variances(const PeriodTable& table,
                                         const Schedule& rows, Values year,
                                         const std::vector<int>& known) {
  std::vector<double> stated(table.periods);
  std::vector<double> counted(table.periods);
  bool any_stated = false;
  for (const int i : known) {
    if (rows.has_counts() && !rows.se.empty() &&
        !std::isnan(rows.se[i] + rows.exposure[i])) {
      any_stated = true;
      const int t = table.periods_in(year[i] - table.first_year);
      if (rows.rate[i] > 0) {
        stated[t] += std::pow(rows.se[i] * rows.exposure[i], 2);
        counted[t] += rows.rate[i] * rows.exposure[i];
      }
    }
  }
  std::vector<double> variances(rows.size(), kMissing);
  for (const int i : known) {
    double variance = rows.se.empty() ? kMissing : rows.se[i] * rows.se[i];
    if (std::isnan(variance) && rows.has_counts()) {
      const int t = table.periods_in(year[i] - table.first_year);
      variance = rows.rate[i] / rows.exposure[i] *
                 (any_stated ? stated[t] / counted[t] : 1);
    }
    variances[i] = variance < 1e6 ? variance : kMissing;
  }
  return variances;
}

// From one population's rows, in any order.
inline PeriodTable period_table(const Schedule& rows, Values year,
                                TableKind kind) {
  std::vector<int> known(rows.size());
  int count = 0;
  for (int i = 0; i < rows.size(); ++i) {
    known[count] = i;
    count += std::isnan(rows.rate[i]) ? 0 : 1;
  }
  known.resize(count);
  PeriodTable table;
  table.status = known.empty() ? kMissingRate
                               : measure_table(rows, year, kind, known, table);
  if (!table.status.ok()) {
    return table;
  }
  table.rates.assign(static_cast<std::size_t>(table.ages) * table.periods,
                     kMissing);
  std::vector<double> variances;
  if (!rows.se.empty() || rows.has_counts()) {
    table.variances = table.rates;
    variances = row_variances(table, rows, year, known);
  }
  if (!rows.se_shared.empty()) {
    table.shared.resize(table.rates.size());
  }
  const double per_step = 1 / table.step;
  const double per_width = 1 / table.width;
  for (const int i : known) {
    const int cell =
        nearest((year[i] - table.first_year) * per_step) * table.ages +
        nearest((rows.age[i] - table.first_age) * per_width);
    table.rates[cell] = rows.rate[i];
    if (!variances.empty()) {
      table.variances[cell] = variances[i];
    }
    if (!table.shared.empty() && !std::isnan(rows.se_shared[i])) {
      table.shared[cell] = rows.se_shared[i];
    }
  }
  return table;
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_FORECAST_PERIOD_TABLE_H_
