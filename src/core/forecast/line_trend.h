#ifndef FECUNDR_CORE_FORECAST_LINE_TREND_H_
#define FECUNDR_CORE_FORECAST_LINE_TREND_H_

// The "linear" forecast of Myrskyla, Goldstein and Cheng: each age's change
// over the last four years runs on for five, and then the rate is held.

#include <algorithm>
#include <cmath>

#include "period_table.h"

namespace fecundr {

inline constexpr double kLineRun = 5;       // years
inline constexpr double kStalestRate = 10;  // years before the origin

// The period that an age's change is measured from: the last one seen four
// years or more before `latest`. It is `latest` itself if there is none.
inline int line_start(const PeriodTable& table, int age, int latest) {
  const int oldest = latest - table.periods_in(kStalestRate);
  for (int t = latest - std::max(1, table.periods_in(4)); t >= oldest; --t) {
    if (!std::isnan(table.rate(age, t))) {
      return t;
    }
  }
  return latest;
}

// How many times the change over `periods` accrues in the years `ahead`.
inline double line_repeats(const PeriodTable& table, int periods,
                           double ahead) {
  return periods == 0 ? 0 : std::min(ahead, kLineRun) / (periods * table.step);
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_FORECAST_LINE_TREND_H_
