#ifndef FECUNDR_CORE_SCHEDULE_COMBINE_H_
#define FECUNDR_CORE_SCHEDULE_COMBINE_H_

// Combining rows: ages into groups, or populations into one.

#include <cmath>
#include <vector>

#include "../base/columns.h"

namespace fecundr {

// The first interval that crosses the end of a group; row -1 if none does.
struct Straddle {
  int row = -1;
  double limit = kMissing;
};

// Appends the row at which each group of `width` years ends. One group starts
// at 15, or at 14.5 where ages are those reached in the year.
inline Straddle find_group_ends(const Schedule& schedule, double width,
                                int rows_before, std::vector<int>& ends) {
  const bool reached = std::fmod(schedule.age[0], 1.0) == 0.5 &&
                       std::fmod(schedule.width[0], 1.0) == 0.0;
  const double origin = kFirstFertileAge - (reached ? 0.5 : 0.0);
  for (int i = 0; i < schedule.size();) {
    const double band =
        std::floor((schedule.age[i] - origin) / width + kAgeTolerance);
    const double limit = origin + (band + 1.0) * width;
    do {
      if (schedule.end(i) > limit + kAgeTolerance) {
        return {rows_before + i, limit};
      }
      ++i;
    } while (i < schedule.size() && schedule.age[i] < limit - kAgeTolerance);
    ends.push_back(rows_before + i);
  }
  return {};
}

struct WeightedMean {
  double mean;
  double error;  // of that mean, if the values are independent standard errors
};

// A value with no weight may be missing.
inline WeightedMean weighted_mean(Values x, Values weight) {
  double weights = 0.0;
  double sum = 0.0;
  double squares = 0.0;
  for (int i = 0; i < x.size(); ++i) {
    const double term = weight[i] == 0.0 ? 0.0 : weight[i] * x[i];
    weights += weight[i];
    sum += term;
    squares += term * term;
  }
  return {sum / weights, std::sqrt(squares) / weights};
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_SCHEDULE_COMBINE_H_
