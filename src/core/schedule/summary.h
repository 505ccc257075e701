#ifndef FECUNDR_CORE_SCHEDULE_SUMMARY_H_
#define FECUNDR_CORE_SCHEDULE_SUMMARY_H_

#include <cmath>

#include "../base/columns.h"

namespace fecundr {

// Every function here takes a schedule with no missing rate.

inline double total_children(const Schedule& schedule) {
  double total = 0.0;
  for (int i = 0; i < schedule.size(); ++i) {
    total += schedule.children(i);
  }
  return total;
}

struct AgeMoments {
  double total;
  double mean;
  double variance;
};

// Births sit at the midpoints, with no correction for grouping.
inline AgeMoments age_moments(const Schedule& schedule) {
  const double total = total_children(schedule);
  double mean = 0.0;
  for (int i = 0; i < schedule.size(); ++i) {
    mean += schedule.children(i) / total * schedule.midpoint(i);
  }
  double variance = 0.0;
  for (int i = 0; i < schedule.size(); ++i) {
    const double gap = schedule.midpoint(i) - mean;
    variance += schedule.children(i) / total * gap * gap;
  }
  return {total, mean, variance};
}

// The exact age at which cumulated fertility first reaches `children`.
inline double age_reaching(const Schedule& schedule, double children) {
  double before = 0.0;
  for (int i = 0; i < schedule.size(); ++i) {
    if (schedule.rate[i] > 0.0 && before + schedule.children(i) >= children) {
      return schedule.age[i] + (children - before) / schedule.rate[i];
    }
    before += schedule.children(i);
  }
  return kMissing;
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_SCHEDULE_SUMMARY_H_
