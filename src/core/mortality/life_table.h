#ifndef FECUNDR_CORE_MORTALITY_LIFE_TABLE_H_
#define FECUNDR_CORE_MORTALITY_LIFE_TABLE_H_

// Person-years between any two ages, from a completed life table.

#include <algorithm>
#include <cmath>

#include "../base/columns.h"

namespace fecundr {

inline constexpr Status kNoLifeTable{"no_life_table"};
inline constexpr Status kAgesNotCovered{"ages_not_covered"};
inline constexpr Status kShortLifeTable{"short_life_table"};

// From this age a last group is open unless the table shows otherwise, and an
// open group is narrow enough to be given one constant death rate.
inline constexpr double kOldAge = 65.0;

// Calls visit(from, to) for each piece of an age range between birthdays.
template <typename Visit>
void for_each_year(double from, double to, const Visit& visit) {
  while (from < to - kAgeTolerance) {
    const double end = std::min(std::floor(from + kAgeTolerance) + 1.0, to);
    visit(from, end);
    from = end;
  }
}

struct LifeTable {
  Values age;
  Values width;
  Values lived;  // person-years per birth; NaN where unknown
  // Expectation of life on entering the last group; NaN if that is closed.
  double open_years = kMissing;

  int size() const { return age.size(); }
  bool open() const { return !std::isnan(open_years); }
  bool is_open(int i) const { return i == size() - 1 && open(); }
  double end(int i) const { return is_open(i) ? kInfinity : age[i] + width[i]; }
  double mean_age(int i) const {
    return age[i] + (is_open(i) ? open_years : 0.5 * width[i]);
  }

  // Whether it runs from birth until all have died.
  bool whole() const {
    return open() && !std::isnan(years_lived(0.0, kInfinity));
  }

  // NaN where the table does not cover the range.
  double years_lived(double from, double to) const {
    if (from < age[0] - kAgeTolerance || to > end(size() - 1) + kAgeTolerance) {
      return kMissing;
    }
    auto i = static_cast<int>(
        std::upper_bound(age.begin() + 1, age.end(), from + kAgeTolerance) -
        age.begin() - 1);
    double total = 0.0;
    for (; i < size() && age[i] < to - kAgeTolerance; ++i) {
      total += lived[i] * share(i, from, to);
    }
    return total;
  }

  // Person-years in a range, each multiplied by weight(age).
  template <typename Weight>
  double weighted_years(double from, double to, const Weight& weight) const {
    double total = 0.0;
    for_each_year(from, to, [&](double start, double stop) {
      total += years_lived(start, stop) * weight(0.5 * (start + stop));
    });
    return total;
  }

  double age_years(double from, double to) const {
    return weighted_years(from, to, [](double x) { return x; });
  }

 private:
  // The part of group i's person-years that falls in a range. Survival falls
  // exponentially within the group, so the parts add to the whole exactly.
  double share(int i, double from, double to) const {
    if (from < age[i] + kAgeTolerance && to >= end(i) - kAgeTolerance) {
      return 1.0;
    }
    const double start = std::max(from - age[i], 0.0);
    const double stop = std::min(to, end(i)) - age[i];
    if (is_open(i)) {
      return age[i] < kOldAge
                 ? kMissing
                 : std::exp(-start / open_years) - std::exp(-stop / open_years);
    }
    const double rate = death_rate(i);
    if (rate < 1e-12) {
      return (stop - start) / width[i];
    }
    return (std::expm1(-rate * stop) - std::expm1(-rate * start)) /
           std::expm1(-rate * width[i]);
  }

  // The slope of log survival, from the groups on either side.
  double death_rate(int i) const {
    const auto usable = [this](int j) {
      return j >= 0 && j < size() && !is_open(j) && lived[j] > 0.0;
    };
    const int before = usable(i - 1) ? i - 1 : i;
    const int after = usable(i + 1) ? i + 1 : i;
    if (before == after || !usable(i)) {
      return 0.0;
    }
    return std::log(lived[before] / width[before] * width[after] /
                    lived[after]) /
           (mean_age(after) - mean_age(before));
  }
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_MORTALITY_LIFE_TABLE_H_
