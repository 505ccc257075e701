#ifndef FECUNDR_CORE_BASE_GOLDEN_H_
#define FECUNDR_CORE_BASE_GOLDEN_H_

namespace fecundr {

// Where a function with one dip in [low, high] is least, to about 1e-8 of that
// range.
template <typename Function>
double golden_minimum(const Function& f, double low, double high) {
  constexpr double kShare = 0.3819660112501051;
  constexpr int kSections = 38;
  double best = low + kShare * (high - low);
  double least = f(best);
  for (int i = 0; i < kSections; ++i) {
    const bool upward = high - best > best - low;
    const double trial = best + kShare * ((upward ? high : low) - best);
    const double value = f(trial);
    if (value < least) {
      (upward ? low : high) = best;
      best = trial;
      least = value;
    } else {
      (upward ? high : low) = trial;
    }
  }
  return best;
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_BASE_GOLDEN_H_
