#ifndef FECUNDR_CORE_SURVEY_YOUNG_AGES_H_
#define FECUNDR_CORE_SURVEY_YOUNG_AGES_H_

#include <algorithm>

// Girls too young to be interviewed are missing from the recent past: of the
// last three years, a survey of women from 15 sees 5/6 of age 14, 3/6 of age 13
// and 1/6 of age 12. As in DHS reports, each year of age is weighted by the
// inverse of its share, and ages never seen count as having no births.

namespace fecundr {

// All in months. The period runs from `far` to `near` before the interview.
struct YoungAges {
  int youngest = 0;  // the age from which women were interviewed
  int near = 0;
  int far = 0;

  // The weight of the year of age that holds `age`.
  double weight(int age) const {
    const int start = age / 12 * 12;
    if (start + near >= youngest) {
      return 1;
    }
    const auto triangle = [&](int corner) {
      const double side = std::max(corner - youngest, 0);
      return side * side / 2;
    };
    const double seen = triangle(start + 12 + far) - triangle(start + far) -
                        triangle(start + 12 + near) + triangle(start + near);
    return seen > 0 ? 12.0 * (far - near) / seen : 1;
  }

  // What stretches the exposure of an age group over the ages never seen.
  double stretch(int from, int to) const {
    const int first = std::max(youngest - far, 0) / 12 * 12;
    return first > from && first < to
               ? static_cast<double>(to - from) / (to - first)
               : 1;
  }
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_SURVEY_YOUNG_AGES_H_
