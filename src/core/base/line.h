#ifndef FECUNDR_CORE_BASE_LINE_H_
#define FECUNDR_CORE_BASE_LINE_H_

#include "span.h"

namespace fecundr {

inline double mean(Values x) {
  double sum = 0.0;
  for (const double value : x) {
    sum += value;
  }
  return sum / x.size();
}

struct Line {
  double intercept;
  double slope;

  double operator()(double x) const { return intercept + slope * x; }
};

// Least squares of y on x; NaN where x does not vary.
inline Line fit_line(Values x, Values y) {
  const double mean_x = mean(x);
  const double mean_y = mean(y);
  double xx = 0.0;
  double xy = 0.0;
  for (int i = 0; i < x.size(); ++i) {
    xx += (x[i] - mean_x) * (x[i] - mean_x);
    xy += (x[i] - mean_x) * (y[i] - mean_y);
  }
  const double slope = xy / xx;
  return {mean_y - slope * mean_x, slope};
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_BASE_LINE_H_
