#ifndef FECUNDR_CORE_FIT_DECAY_H_
#define FECUNDR_CORE_FIT_DECAY_H_

#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>

namespace fecundr {

inline constexpr int kHalvingSteps = 128;

// 2^(-j / 128), each by its series, smallest term first.
inline constexpr auto kHalvings = [] {
  std::array<double, kHalvingSteps> table{};
  for (int j = 0; j < kHalvingSteps; ++j) {
    const double x = -0.693147180559945309417 * j / kHalvingSteps;
    double sum = 1.0;
    for (int n = 20; n > 0; --n) {
      sum = 1.0 + sum * x / n;
    }
    table[j] = sum;
  }
  return table;
}();

// exp(x) to within 1e-15 of itself, and quickest for x <= 0. Calls to the
// library's exp() took a third of a fit's time; this one is inlined.
inline double decay(double x) {
  if (!(x > -700.0 && x <= 0.0)) {
    return std::exp(x);
  }
  // ln 2 in two parts, the first short enough for its product to be exact.
  constexpr double kStepHigh = 0x1.62e42fefp-1 / kHalvingSteps;
  constexpr double kStepLow = 0x1.473de6af278edp-34 / kHalvingSteps;
  constexpr double kPerStep = 1.0 / (kStepHigh + kStepLow);
  const auto steps = static_cast<std::uint32_t>(0.5 - x * kPerStep);
  const double r = (x + steps * kStepHigh) + steps * kStepLow;
  const double square = r * r;
  const double rise = r + square * (0.5 + r * (1.0 / 6)) +
                      square * square * (1.0 / 24 + r * (1.0 / 120));
  // The whole halvings come off the exponent's bits.
  std::uint64_t bits = 0;
  std::memcpy(&bits, &kHalvings[steps % kHalvingSteps], sizeof bits);
  bits -= std::uint64_t{steps / kHalvingSteps} << 52U;
  double base = 0.0;
  std::memcpy(&base, &bits, sizeof base);
  return base + base * rise;
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_FIT_DECAY_H_
