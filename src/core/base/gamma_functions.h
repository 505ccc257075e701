#ifndef FECUNDR_CORE_BASE_GAMMA_FUNCTIONS_H_
#define FECUNDR_CORE_BASE_GAMMA_FUNCTIONS_H_

// R's versions may warn and std::lgamma writes a global, so neither is safe on
// a worker thread.

#include <cmath>

namespace fecundr {

inline constexpr double kRootPi = 1.7724538509055160273;

struct LogGamma {
  double value;
  double slope;  // the digamma function
};

// For x > 0: Stirling's series, after stepping x up to where it is exact.
inline LogGamma log_gamma(double x) {
  double product = 1.0;
  double reciprocals = 0.0;
  while (x < 15.0) {
    product *= x;
    reciprocals += 1.0 / x;
    x += 1.0;
  }
  const double w = 1.0 / (x * x);
  const double log_x = std::log(x);
  const double value_tail =
      (1.0 / 12 - w * (1.0 / 360 - w * (1.0 / 1260 - w / 1680))) / x;
  const double slope_tail =
      w * (1.0 / 12 - w * (1.0 / 120 - w * (1.0 / 252 - w / 240)));
  return {(x - 0.5) * log_x - x + value_tail +
              std::log(std::sqrt(2.0) * kRootPi / product),
          log_x - 0.5 / x - slope_tail - reciprocals};
}

// The upper tail at y of the unit-scale gamma distribution, for a shape below
// 1. `kernel` is y^shape exp(-y) / Gamma(shape).
inline double gamma_upper_tail(double shape, double y, double kernel) {
  if (y < 5.0) {
    double term = 1.0 / shape;
    double sum = term;
    for (int k = 1; term > 1e-16 * sum; ++k) {
      term *= y / (shape + k);
      sum += term;
    }
    return 1.0 - kernel * sum;
  }
  // Legendre's continued fraction, from a depth that is ample beyond 5.
  double fraction = 0.0;
  for (int k = 24; k > 0; --k) {
    fraction = k * (k - shape) / (y + 2 * k + 1 - shape - fraction);
  }
  return kernel / (y + 1.0 - shape - fraction);
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_BASE_GAMMA_FUNCTIONS_H_
