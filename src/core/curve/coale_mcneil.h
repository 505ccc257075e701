#ifndef FECUNDR_CORE_CURVE_COALE_MCNEIL_H_
#define FECUNDR_CORE_CURVE_COALE_MCNEIL_H_

// Coale and McNeil's curve of first marriage, in Rodriguez and Trussell's form.

#include <algorithm>
#include <cmath>

#include "../base/gamma_functions.h"

namespace fecundr {

// The share married by an exact age, among those who ever marry.
struct MarriedShare {
  double value;
  double by_mean;  // derivatives
  double by_sd;
};

inline MarriedShare coale_mcneil_share(double age, double mean, double sd) {
  constexpr double kShape = 0.604;
  constexpr double kRate = 1.896;
  constexpr double kOffset = 0.805;
  static const double log_gamma_shape = log_gamma(kShape).value;
  const double z = (age - mean) / sd;
  const double log_y = -kRate * (z + kOffset);
  if (log_y > 7.0) {
    return {0.0, 0.0, 0.0};  // below the smallest double
  }
  const double y = std::exp(log_y);
  const double kernel = std::exp(kShape * log_y - y - log_gamma_shape);
  const double density = kRate * kernel / sd;
  return {gamma_upper_tail(kShape, y, kernel), -density, -density * z};
}

// Shares of all women: marrying in an interval, and married by its end.
struct FirstMarriages {
  double probability;
  double married;
};

inline FirstMarriages first_marriages(double age, double width, double mean,
                                      double sd, double ever_married) {
  const double before = coale_mcneil_share(age, mean, sd).value;
  const double after = coale_mcneil_share(age + width, mean, sd).value;
  return {ever_married * std::max(after - before, 0.0), ever_married * after};
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_CURVE_COALE_MCNEIL_H_
