#ifndef FECUNDR_CORE_CENSUS_PAST_H_
#define FECUNDR_CORE_CENSUS_PAST_H_

// The fifteen years before a census: who survived them, and the tables that
// change over them.

#include <algorithm>
#include <cmath>

#include "../mortality/brass_logit.h"
#include "../mortality/life_table.h"

namespace fecundr {

inline constexpr int kPastYears = 15;

// A life table as the census methods read it. `own_years` says that the user
// stated its person-years, which then outrank the logits' approximation.
struct CensusLifeTable {
  LifeTable table;
  LogitCurve curve;
  bool own_years;

  // The mean share alive between two ages, or the share alive at one.
  double mean_alive(double from, double to) const {
    if (from == to) {
      const double alive = curve.alive(from);
      return std::isnan(alive) ? from_years(from - 1.0, from + 1.0) : alive;
    }
    double mean = own_years && is_limit(from) && is_limit(to)
                      ? from_years(from, to)
                      : kMissing;
    mean = std::isnan(mean) ? curve.mean_alive(from, to) : mean;
    return std::isnan(mean) ? from_years(from, to) : mean;
  }

 private:
  double from_years(double from, double to) const {
    return table.years_lived(from, to) / (to - from);
  }
  bool is_limit(double age) const {
    return age == table.end(table.size() - 1) ||
           std::binary_search(table.age.begin(), table.age.end(), age);
  }
};

// Values with a column for each year before the census, the latest first.
struct PastValues {
  Values cells;

  double operator()(int row, int years_before) const {
    return cells[years_before * (cells.size() / kPastYears) + row];
  }
};

// Where a date falls among sorted ones. Outside them the nearest holds.
struct DateWeight {
  int before;
  int after;
  double share;  // of the one after

  double mix(double first, double second) const {
    return first + share * (second - first);
  }
};

inline DateWeight date_weight(Values dates, double date) {
  const auto next = static_cast<int>(
      std::lower_bound(dates.begin(), dates.end(), date) - dates.begin());
  if (next == dates.size()) {
    return {next - 1, next - 1, 0.0};
  }
  if (next == 0 || dates[next] == date) {
    return {next, next, 0.0};
  }
  return {next - 1, next,
          (date - dates[next - 1]) / (dates[next] - dates[next - 1])};
}

// Of the births x years before, the share alive at the census. Row j of `steps`
// is survival into completed age j.
inline double child_survival(PastValues steps, int x) {
  double alive = 1.0;
  for (int j = 0; j <= x; ++j) {
    alive *= steps(j, x - j);
  }
  return alive;
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_CENSUS_PAST_H_
