#ifndef FECUNDR_CORE_CENSUS_COHORTS_H_
#define FECUNDR_CORE_CENSUS_COHORTS_H_

// Cohorts seen in censuses and surveys: the synthetic cohort of two censuses,
// Brass's projected progression, and cohort-period rates.

#include <algorithm>
#include <cmath>
#include <vector>

#include "../curve/relational.h"
#include "pf_ratio.h"

namespace fecundr {

// The censuses are `lag` groups apart.
inline void synthetic_parities(Values first, Values second, int lag,
                               Output increment, Output parity) {
  for (int i = 0; i < second.size(); ++i) {
    increment[i] = second[i] - (i < lag ? 0.0 : first[i - lag]);
    parity[i] = increment[i] + (i < lag ? 0.0 : parity[i - lag]);
  }
}

// What one order's rates have still to add after the middle of each group. The
// middle lies `position` of the way between the cumulated rates at its ends.
inline CensusColumn still_to_come(const CensusColumn& rate, double position) {
  double total = 0.0;
  for (const double each : rate) {
    total += each;
  }
  CensusColumn to_come{};
  double before = 0.0;
  for (int i = 0; i < kCensusGroups && total > 0.0; ++i) {
    const double low = before / total;
    const double high = (before += rate[i]) / total;
    const auto between = [position](double from, double to) {
      return from + position * (to - from);
    };
    const double reached =
        low > 0.0 && high < 1.0
            ? inverse_gompit(between(gompit(low), gompit(high)))
            : between(low, high);
    to_come[i] = 5.0 * total * (1.0 - reached);
  }
  return to_come;
}

// `women` and `births` run through the seven groups of each parity from 0, and
// so do the shares who have `reached` it and who are yet `to_reach` it.
inline void project_parities(Values women, Values births, double position,
                             Output reached, Output to_reach) {
  CensusColumn all{};
  for (int cell = women.size() - 1; cell >= 0; --cell) {
    reached[cell] = all[cell % kCensusGroups] += women[cell];
  }
  for (int first = 0; first < women.size(); first += kCensusGroups) {
    CensusColumn rate{};
    for (int i = 0; i < kCensusGroups; ++i) {
      reached[first + i] /= all[i];
      rate[i] = all[i] > 0.0 ? births[first + i] / all[i] : 0.0;
    }
    const CensusColumn to_come = still_to_come(rate, position);
    std::copy(to_come.begin(), to_come.end(), to_reach.begin() + first);
  }
}

// Cohorts are five-year groups at interview, and periods five years before it.
// Cells are [cohort * size + period], and a cohort c has periods 0 to c.
struct CohortPeriods {
  static constexpr int kMonths = 60;
  static constexpr int kYoungest = 2;  // the cohort aged 10-14

  int size;
  std::vector<double> women, births;

  explicit CohortPeriods(int cohorts)
      : size(cohorts),
        women(cohorts),
        births(static_cast<std::size_t>(cohorts) * cohorts) {}

  // `represented` counts the single women whom an ever-married one stands for.
  void add(int born, int interview, Span<const int> dates, double weight,
           double represented) {
    const int cohort = (interview - born) / kMonths - kYoungest;
    if (cohort < 0 || cohort >= size) {
      return;
    }
    women[cohort] += weight * represented;
    for (const int date : dates) {
      const int period = std::clamp((interview - date) / kMonths, 0, cohort);
      births[cohort * size + period] += weight;
    }
  }

  double rate(int cohort, int period) const {
    return births[cohort * size + period] / (5.0 * women[cohort]);
  }
  // The cohort's children by the end of the period.
  double parity(int cohort, int period) const {
    double sum = 0.0;
    for (int earlier = period; earlier <= cohort; ++earlier) {
      sum += 5.0 * rate(cohort, earlier);
    }
    return sum;
  }
  // The period's rates up to the cohort. Girls under 15 are not interviewed.
  double cumulated(int cohort, int period) const {
    double sum = 0.0;
    for (int younger = std::max(period, 1); younger <= cohort; ++younger) {
      sum += 5.0 * rate(younger, period);
    }
    return sum;
  }
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_CENSUS_COHORTS_H_
