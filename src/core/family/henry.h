#ifndef FECUNDR_CORE_FAMILY_HENRY_H_
#define FECUNDR_CORE_FAMILY_HENRY_H_

#include <algorithm>
#include <vector>

#include "../base/span.h"
#include "../base/status.h"

namespace fecundr {

// Straight lines between points in rising order of x; missing beyond them.
inline double henry_interpolate(Values x, Values y, double at) {
  constexpr double kMargin = 1e-9;
  if (at < x[0] - kMargin || at > x.back() + kMargin) {
    return kMissing;
  }
  const int above = static_cast<int>(
      std::lower_bound(x.begin(), x.end() - 1, at - kMargin) - x.begin());
  if (above == 0 || at >= x[above] - kMargin) {
    return y[above];
  }
  const double part = (at - x[above - 1]) / (x[above] - x[above - 1]);
  return y[above - 1] + part * (y[above] - y[above - 1]);
}

struct FertileChain {
  std::vector<double> ages, fertile;

  FertileChain at(Values wanted) const {
    FertileChain result{{wanted.begin(), wanted.end()}, {}};
    for (const double age : wanted) {
      result.fertile.push_back(henry_interpolate(ages, fertile, age));
    }
    return result;
  }
};

// Henry's mothers' table, F(x + interval) = F(x) a(x), from F(start_age) = 1
// for as long as a(x) is known.
inline FertileChain mothers_chain(Values ages, Values ratios, double start_age,
                                  double interval) {
  FertileChain chain{{start_age}, {1}};
  for (int step = 1;; ++step) {
    const double ratio = henry_interpolate(ages, ratios, chain.ages.back());
    if (!(ratio >= 0)) {
      return chain;
    }
    chain.ages.push_back(start_age + step * interval);
    chain.fertile.push_back(chain.fertile.back() * ratio);
  }
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_FAMILY_HENRY_H_
