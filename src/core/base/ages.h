#ifndef FECUNDR_CORE_BASE_AGES_H_
#define FECUNDR_CORE_BASE_AGES_H_

#include <algorithm>
#include <cmath>
#include <vector>

#include "columns.h"

namespace fecundr {

inline constexpr Status kRepeatedAge{"repeated"};
inline constexpr Status kOverlap{"overlap"};
inline constexpr Status kGap{"gap"};
inline constexpr Status kSuspectedGap{"suspected_gap"};

struct AgeProblem {
  Status status;
  int row = 0;  // the earlier of the two rows concerned
};

// The commonest distance between ages; the shorter one in a tie.
inline double usual_step(Values age) {
  std::vector<double> steps;
  steps.reserve(age.size());
  for (int i = 1; i < age.size(); ++i) {
    steps.push_back(age[i] - age[i - 1]);
  }
  std::sort(steps.begin(), steps.end());
  double usual = kMissing;
  std::ptrdiff_t most = 0;
  for (auto run = steps.begin(); run != steps.end();) {
    const auto run_end = std::upper_bound(run, steps.end(), *run);
    if (run_end - run > most) {
      most = run_end - run;
      usual = *run;
    }
    run = run_end;
  }
  return usual;
}

// Without widths, 15, 20, 30, 35 is far likelier a lost row than a ten-year
// group. Five-year groups before or after a run of single ages are ordinary,
// and so is the 1-4 of a life table.
inline bool looks_like_lost_row(Values age, int i, double usual) {
  const double step = age[i + 1] - age[i];
  const bool shorter_before = i > 0 && age[i] - age[i - 1] < step;
  const bool shorter_after =
      i + 2 < age.size() && age[i + 2] - age[i + 1] < step;
  const bool between_shorter = shorter_before && shorter_after;
  const bool five_year_group = step == 5.0 && std::fmod(age[i], 5.0) == 0.0;
  const bool after_infancy = age[i] == 1.0 && step == 4.0;
  return step > usual && !after_infancy && std::fmod(step, usual) == 0.0 &&
         (between_shorter || !five_year_group);
}

// Fills the missing widths of sorted ages, and finds the first place where the
// intervals do not join. A last interval is as wide as the one before it.
inline AgeProblem settle_widths(Values age, Output width) {
  const int last = age.size() - 1;
  bool even = true;
  for (int i = 0; i < last; ++i) {
    if (age[i + 1] - age[i] < kAgeTolerance) {
      return {kRepeatedAge, i};
    }
    even = even && age[i + 1] - age[i] == age[1] - age[0];
  }
  const double usual = even ? kMissing : usual_step(age);
  for (int i = 0; i < last; ++i) {
    const double step = age[i + 1] - age[i];
    if (std::isnan(width[i])) {
      if (!even && looks_like_lost_row(age, i, usual)) {
        return {kSuspectedGap, i};
      }
      width[i] = step;
    } else if (std::abs(width[i] - step) > kAgeTolerance) {
      return {width[i] > step ? kOverlap : kGap, i};
    }
  }
  if (last > 0 && std::isnan(width[last])) {
    width[last] = width[last - 1];
  }
  return {};
}

// As settle_widths(), where no width is known and `width` is not yet set.
inline AgeProblem infer_widths(Values age, Output width) {
  const double step = age.size() > 1 ? age[1] - age[0] : kMissing;
  int i = 1;
  for (; i < age.size() && age[i] - age[i - 1] == step; ++i) {
    width[i] = step;
  }
  if (i == age.size() && !(step < kAgeTolerance)) {
    width[0] = step;
    return {};
  }
  std::fill(width.begin(), width.end(), kMissing);
  return settle_widths(age, width);
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_BASE_AGES_H_
