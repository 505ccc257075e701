#ifndef FECUNDR_CORE_CENSUS_PYRAMID_H_
#define FECUNDR_CORE_CENSUS_PYRAMID_H_

// Fertility from the ages of a population: reverse survival, and the implied
// totals of Hauer and Schmertmann.

#include <algorithm>
#include <array>
#include <cmath>

#include "past.h"

namespace fecundr {

// The count between two ages; NaN unless whole intervals cover just that range.
inline double count_between(Values age, Values width, Values count, double from,
                            double to) {
  auto i = static_cast<int>(std::lower_bound(age.begin(), age.end(), from) -
                            age.begin());
  if (i == age.size() || age[i] != from) {
    return kMissing;
  }
  double sum = 0.0;
  double reached = from;
  for (; i < age.size() && age[i] < to; ++i) {
    sum += count[i];
    reached = age[i] + width[i];
  }
  return reached == to ? sum : kMissing;
}

// The children born between two ages, at a rate that is level in each interval.
inline double children_between(const Schedule& schedule, double from,
                               double to) {
  double sum = 0.0;
  for (int i = 0; i < schedule.size(); ++i) {
    const double years =
        std::min(schedule.end(i), to) - std::max(schedule.age[i], from);
    sum += years > 0.0 ? years * schedule.rate[i] : 0.0;
  }
  return sum;
}

// Women are counted at 10-14 to 60-64, and bear children at 10-14 to 45-49.
inline constexpr int kCountedGroups = 11;
inline constexpr int kBearingGroups = 8;
inline constexpr int kPastPeriods = kPastYears / 5;

class PastWomen {
 public:
  // Row g of `steps` is L(g) / L(g + 1).
  PastWomen(Values counted, PastValues steps) {
    std::copy(counted.begin(), counted.end(), women_[0].begin());
    for (int period = 0; period < kPastPeriods; ++period) {
      for (int g = 0; g + period + 1 < kCountedGroups; ++g) {
        women_[period + 1][g] =
            women_[period][g + 1] * steps(g, 5 * period + 2);
      }
    }
  }

  // In the middle of the year that ended x years before the census.
  double operator()(int group, int x) const {
    const int period = x / 5;
    const double share = (x % 5 + 0.5) / 5.0;
    return (1.0 - share) * women_[period][group] +
           share * women_[period + 1][group];
  }

 private:
  std::array<std::array<double, kCountedGroups>, kPastPeriods + 1> women_{};
};

struct ReverseYear {
  double births;
  double women;  // aged 15-49
  double tfr;
};

// `pattern` has each group's share of total fertility.
inline ReverseYear reverse_year(double births, const PastWomen& women,
                                PastValues pattern, int x) {
  double fertile = 0.0;
  double births_per_child = 0.0;
  for (int g = 0; g < kBearingGroups; ++g) {
    fertile += g > 0 ? women(g, x) : 0.0;
    births_per_child += women(g, x) * pattern(g, x) / 5.0;
  }
  return {births, fertile, births / births_per_child};
}

// The mean gap, in per cent, between a year's births and the mean of the years
// on either side.
inline double heaping_index(Values births) {
  double sum = 0.0;
  for (int x = 1; x + 1 < births.size(); ++x) {
    const double around = 0.5 * (births[x - 1] + births[x + 1]);
    sum += births[x] == around ? 0.0 : std::abs(births[x] / around - 1.0);
  }
  return 100.0 * sum / (births.size() - 2);
}

struct ImpliedTotals {
  double itfr;
  double xtfr;
};

// `share` is that of women aged 25-34 among those aged 15-49.
inline ImpliedTotals implied_totals(double children_per_woman, double share,
                                    double q5) {
  const double born = children_per_woman / (1.0 - 0.75 * q5);
  return {7.0 * born, (10.65 - 12.55 * share) * born};
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_CENSUS_PYRAMID_H_
