#ifndef FECUNDR_CORE_BASE_STEP_TABLE_H_
#define FECUNDR_CORE_BASE_STEP_TABLE_H_

#include <algorithm>

#include "span.h"

namespace fecundr {

// A standard that is constant within equal intervals of age, and zero beyond.
struct StepTable {
  double first_age;
  double step;
  Values levels;

  double mean(double age, double width) const {
    double sum = 0.0;
    for (int i = 0; i < levels.size(); ++i) {
      const double start = first_age + i * step;
      const double overlap =
          std::min(start + step, age + width) - std::max(start, age);
      sum += levels[i] * std::max(overlap, 0.0);
    }
    return sum / width;
  }
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_BASE_STEP_TABLE_H_
