#ifndef FECUNDR_CORE_MORTALITY_GOMPERTZ_SURVIVAL_H_
#define FECUNDR_CORE_MORTALITY_GOMPERTZ_SURVIVAL_H_

// Gompertz's law of mortality: the force at exact age x is b c^x.

#include <algorithm>
#include <cmath>

#include "../base/quadrature.h"

namespace fecundr {

struct GompertzMortality {
  double b;
  double log_c;

  double force(double age) const { return b * std::exp(log_c * age); }
  double hazard(double age, double years) const {
    return force(age) * std::expm1(log_c * years) / log_c;
  }
  // Years lived within `years`, which may be infinite, by one alive at `age`.
  double years_lived(double age, double years) const {
    constexpr double kAllDead = 40.0;
    const auto alive = [&](double t) { return std::exp(-hazard(age, t)); };
    double lived = 0.0;
    double from = 0.0;
    while (from < years && hazard(age, from) < kAllDead) {
      // Pieces short enough that neither survival nor the force moves much.
      const double piece = 0.5 / std::max(force(age + from), log_c);
      const double to = std::min(from + piece, years);
      lived += integrate(alive, from, to);
      from = to;
    }
    return lived;
  }
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_MORTALITY_GOMPERTZ_SURVIVAL_H_
