#ifndef FECUNDR_CORE_CURVE_AGE_GROUPS_H_
#define FECUNDR_CORE_CURVE_AGE_GROUPS_H_

#include "../base/span.h"

namespace fecundr {

// Adjacent age groups of whole years, seen as runs of single ages.
struct AgeGroups {
  Values age;
  Values width;

  int size() const { return age.size(); }
  int first_age() const { return static_cast<int>(age[0]); }
  int years(int group) const { return static_cast<int>(width[group]); }
  // Positions among the single ages: a group is [from, to).
  int from(int group) const { return static_cast<int>(age[group] - age[0]); }
  int to(int group) const { return from(group) + years(group); }
  int ages() const { return to(size() - 1); }

  bool all_of_width(double years) const {
    for (const double w : width) {
      if (w != years) {
        return false;
      }
    }
    return true;
  }
  // The seven groups 15-19 to 45-49.
  bool standard() const {
    return size() == 7 && age[0] == 15 && all_of_width(5);
  }
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_CURVE_AGE_GROUPS_H_
