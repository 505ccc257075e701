#ifndef FECUNDR_CORE_MORTALITY_FIRST_LOSS_H_
#define FECUNDR_CORE_MORTALITY_FIRST_LOSS_H_

// The share of its first interval that a newborn child fails to live, judged
// from how Lx goes on to fall. It ties a table of Lx alone to its radix.

#include <algorithm>
#include <cmath>

#include "../base/columns.h"

namespace fecundr {

struct FirstLoss {
  double least = 0.0;
  double usual = 0.0;  // NaN where no population's Lx falls so fast
  double most = 0.0;
};

// The constants follow the median and the range of the UN's tables for the
// women of all countries since 1950.
inline FirstLoss first_loss(Values age, Values width, Values years) {
  const auto level = [&](int i) { return years[i] / width[i]; };
  const auto hazard = [&](int from, int to) {
    return std::log(level(from) / level(to)) /
           (age[to] - age[from] + 0.5 * (width[to] - width[from]));
  };
  const int last = age.size() - 1;
  int later = std::min(1, last);
  while (later < last && age[later] < 5.0) {
    ++later;
  }
  const double fall = std::fmax(1.0 - level(later) / level(0), 0.0);
  const double usual =
      fall * (width[0] > 1.0 ? 1.0 + 6.5 / (1.0 + fall / 0.016)
                             : 0.28 + 3.0 / (1.0 + fall / 0.015));
  const double most = std::min(0.003 + 2.2 * usual, 0.45);
  // A law of mortality may have no peak of infant deaths.
  if (later < last && hazard(0, later) <= 1.01 * hazard(later, later + 1)) {
    return {0.0, -std::expm1(-0.5 * width[0] * hazard(0, 1)), most};
  }
  if (fall > 0.5) {
    return {kMissing, kMissing, kMissing};
  }
  return {age[later] == 5.0 ? usual / 3.0 - 0.001 : 0.0, usual, most};
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_MORTALITY_FIRST_LOSS_H_
