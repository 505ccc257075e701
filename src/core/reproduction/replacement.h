#ifndef FECUNDR_CORE_REPRODUCTION_REPLACEMENT_H_
#define FECUNDR_CORE_REPRODUCTION_REPLACEMENT_H_

// Thompson's replacement index: children per woman, against a life table's.

#include <cmath>

#include "../mortality/life_table.h"

namespace fecundr {

struct AgeRange {
  double from;
  double to;
};

// The people in a range of ages; NaN unless whole groups make it up.
inline double people_between(const Schedule& groups, Values people,
                             AgeRange range) {
  double total = 0.0;
  double years = 0.0;
  for (int i = 0; i < groups.size(); ++i) {
    if (groups.age[i] > range.from - kAgeTolerance &&
        groups.end(i) < range.to + kAgeTolerance) {
      total += people[i];
      years += groups.width[i];
    }
  }
  return std::abs(years - (range.to - range.from)) < 1e-6 ? total : kMissing;
}

// A range of ages in the life-table population. One of no width stands for a
// year's births.
struct StationaryGroup {
  double people = 1.0;
  double mean_age = 0.0;

  StationaryGroup(const LifeTable& life, AgeRange range) {
    if (range.to > range.from) {
      people = life.years_lived(range.from, range.to);
      mean_age = life.age_years(range.from, range.to) / people;
    }
  }
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_REPRODUCTION_REPLACEMENT_H_
