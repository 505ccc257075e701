#ifndef FECUNDR_CORE_CENSUS_PF_RATIO_H_
#define FECUNDR_CORE_CENSUS_PF_RATIO_H_

// Brass's P/F ratio method, on the seven groups from 15-19 to 45-49.

#include <array>
#include <cmath>

#include "../base/columns.h"
#include "../schedule/summary.h"

namespace fecundr {

inline constexpr int kCensusGroups = 7;
using CensusColumn = std::array<double, kCensusGroups>;

inline constexpr Status kNoRatio{"no_ratio"};
inline constexpr Status kIrregularRates{"irregular_rates"};

// Manual X's multipliers. x, y and z are empty where rates need no shift.
struct PfCoefficients {
  Values a, b, c, x, y, z;
};

struct PfWorking {
  CensusColumn cumulated{}, equivalent{}, ratio{}, shifted{};
  double k = kMissing;
  Status status;
};

// Each group passes a share of its births to the group before it.
inline CensusColumn pf_shifted_rates(Values f, double total,
                                     const PfCoefficients& with) {
  CensusColumn shifted{};
  double passed = 0.0;
  for (int i = 0; i < kCensusGroups; ++i) {
    double taken = 0.0;
    if (i < with.x.size()) {
      taken = f[i + 1] *
              (with.x[i] + (with.y[i] * f[i] + with.z[i] * f[i + 1]) / total);
    }
    shifted[i] = f[i] - passed + taken;
    passed = taken;
  }
  return shifted;
}

// `used` marks the groups whose ratios are averaged.
inline PfWorking pf_working(const Schedule& groups, Span<const int> used,
                            const PfCoefficients& with) {
  PfWorking work;
  const Values f = groups.rate;
  const double total = total_children(groups);
  if (!(total > 0.0)) {
    work.status = std::isnan(total) ? kMissingRate : kNoBirths;
    return work;
  }
  work.shifted = pf_shifted_rates(f, total, with);
  double before = 0.0;
  double ratios = 0.0;
  int count = 0;
  for (int i = 0; i < kCensusGroups; ++i) {
    const double neighbour = f[i + 1 < kCensusGroups ? i + 1 : i - 1];
    work.equivalent[i] =
        before + with.a[i] * f[i] + with.b[i] * neighbour + with.c[i] * total;
    work.cumulated[i] = before += groups.children(i);
    work.ratio[i] = work.equivalent[i] > 0.0
                        ? groups.parity[i] / work.equivalent[i]
                        : kMissing;
    if (work.shifted[i] < 0.0) {
      work.status = kIrregularRates;
    }
    if (used[i] == 0) {
      continue;
    }
    if (!(work.ratio[i] > 0.0)) {
      work.status = std::isnan(groups.parity[i]) ? kMissingParity : kNoRatio;
    }
    ratios += work.ratio[i];
    ++count;
  }
  work.k = work.status.ok() ? ratios / count : kMissing;
  return work;
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_CENSUS_PF_RATIO_H_
