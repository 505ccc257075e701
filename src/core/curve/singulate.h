#ifndef FECUNDR_CORE_CURVE_SINGULATE_H_
#define FECUNDR_CORE_CURVE_SINGULATE_H_

// Hajnal's singulate mean age at marriage, from the shares never married.

#include <algorithm>
#include <cmath>

#include "../base/columns.h"

namespace fecundr {

inline constexpr double kLastMarriageAge = 50.0;

struct Singulate {
  double mean_age = kMissing;
  double never_married = kMissing;
  Status status;
};

// Everyone is single before the first age.
inline Singulate singulate_mean_age(const Schedule& ages, Values single) {
  // Marriage under 15 is rare, and some countries tabulate from 16 or 18. But
  // a table that starts where many have married has missed their marriages.
  constexpr double kLatestStart = 18.0;
  constexpr double kLeastSingleAtStart = 0.9;
  // An open group, such as "50-64", says little about age 50.
  constexpr double kWidestNextGroup = 5.0;
  // A group that holds age 50 stands for it only if few marry within the group.
  constexpr double kEarliestLastGroup = 40.0;
  // Even where girls married youngest, more than this were single at 15-19.
  constexpr double kLeastEverSingle = 0.1;
  // Ages with fewer single than at 50 take years off the mean.
  constexpr double kMostYearsOff = 2.0;
  const KnownRange known = known_range(single);
  if (known.empty()) {
    return {kMissing, kMissing, kMissingRate};
  }
  const double start = ages.age[known.from];
  double years = start;
  int i = known.from;
  for (; i < known.to && ages.end(i) <= kLastMarriageAge + kAgeTolerance; ++i) {
    years += ages.width[i] * single[i];
  }
  const bool late =
      start > kFirstFertileAge &&
      (start > kLatestStart || single[known.from] < kLeastSingleAtStart);
  const bool reached =
      i > known.from && ages.end(i - 1) > kLastMarriageAge - kAgeTolerance;
  const bool straddled = !reached && i > known.from && i < known.to &&
                         ages.age[i] >= kEarliestLastGroup;
  if (late || !(reached || straddled)) {
    return {kMissing, kMissing, kPartialAges};
  }
  double never = single[straddled ? i : i - 1];
  if (straddled) {
    years += (kLastMarriageAge - ages.age[i]) * never;
  } else if (i < known.to && ages.width[i] <= kWidestNextGroup &&
             !std::isnan(single[i])) {
    never = 0.5 * (never + single[i]);
  }
  if (std::isnan(years)) {
    return {kMissing, kMissing, kMissingRate};
  }
  double years_off = 0.0;
  for (int row = known.from; row < i; ++row) {
    years_off += ages.width[row] * std::max(never - single[row], 0.0);
  }
  if (never >= single[known.from] ||
      years_off > kMostYearsOff * (1.0 - never)) {
    return {kMissing, kMissing, Status{"not_falling"}};
  }
  if (single[known.from] < kLeastEverSingle) {
    return {kMissing, kMissing, Status{"few_single"}};
  }
  return {(years - kLastMarriageAge * never) / (1.0 - never), never, kOk};
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_CURVE_SINGULATE_H_
