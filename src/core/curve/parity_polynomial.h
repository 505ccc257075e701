#ifndef FECUNDR_CORE_CURVE_PARITY_POLYNOMIAL_H_
#define FECUNDR_CORE_CURVE_PARITY_POLYNOMIAL_H_

// The multipliers that link children born in each five-year group, f, with
// mean parities, r. F and R are their running sums, and j counts groups.

#include <algorithm>
#include <array>

#include "../base/lagrange.h"
#include "../base/quadrature.h"
#include "polynomial.h"

namespace fecundr {

// Rows are outputs.
using SevenBySeven = std::array<SevenGroups, kPolynomialGroups>;

// The multipliers of the groups themselves, from `weight(row, j)`, the
// multiplier of their running sum after j groups.
template <typename Weight>
SevenBySeven multipliers_of_groups(const Weight& weight) {
  SevenBySeven table{};
  for (int row = 0; row < kPolynomialGroups; ++row) {
    double sum = 0;
    for (int j = kPolynomialGroups; j > 0; --j) {
      sum += weight(row, j);
      table[row][j - 1] = sum;
    }
  }
  return table;
}

// r is the mean over each group of the polynomial through 0 and the seven F.
inline const SevenBySeven& parity_multipliers() {
  static const SevenBySeven table = multipliers_of_groups([](int row, int j) {
    const auto weight = [j](double t) {
      return lagrange_weight(kPolynomialGroups + 1, j, t);
    };
    return integrate(weight, row, row + 1);
  });
  return table;
}

// F is the slope of R = t q(t), with q the polynomial through 0 and the seven
// R / j.
inline const SevenBySeven& rate_multipliers() {
  static const SevenBySeven table = multipliers_of_groups([](int row, int j) {
    const auto slope = [j](double t) {
      return (lagrange_weight(kPolynomialGroups + 1, j, t) +
              t * lagrange_slope(kPolynomialGroups + 1, j, t)) /
             j;
    };
    return slope(row + 1) - slope(row);
  });
  return table;
}

// What one unit of coefficient `term` of a fit to rates adds to R at x.
inline double integral_multiplier(double k, int term, double x) {
  PolynomialCurve curve{1, k, {}};
  curve.b[term] = 1;
  return integrate([&](double s) { return curve.running_sum(s); }, 0, x) / 5;
}

inline SevenGroups apply_multipliers(const SevenBySeven& table,
                                     const SevenGroups& input) {
  SevenGroups result{};
  for (int row = 0; row < kPolynomialGroups; ++row) {
    for (int j = 0; j < kPolynomialGroups; ++j) {
      result[row] += table[row][j] * input[j];
    }
  }
  return result;
}

// Children born in each group, by a fit to rates or to parities.
inline SevenGroups polynomial_children(const PolynomialCurve& curve) {
  return curve.power == 1
             ? curve.groups()
             : apply_multipliers(rate_multipliers(), curve.groups());
}

// A fitted curve at any ages.
class PolynomialSchedule {
 public:
  explicit PolynomialSchedule(const PolynomialCurve& curve)
      : curve_(curve), ages_(single_ages(curve)) {}

  double cumulative(double age) const { return ages_.at(age - 15); }
  // For a fit to parities.
  double parity(double age, double width) const {
    return 5 * (summed_parity(age + width - 15) - summed_parity(age - 15)) /
           width;
  }

 private:
  // The k of parities does not suit the rates that they imply.
  static PolynomialAges single_ages(const PolynomialCurve& curve) {
    const SevenGroups children = polynomial_children(curve);
    return {children, curve.power == 1
                          ? curve.k
                          : choose_k(children, 1, KCriterion::kGroups)};
  }

  double summed_parity(double x) const {
    const double inside = std::clamp<double>(x, 0, kPolynomialYears);
    return curve_.running_sum(inside) + ages_.at(x) * (x - inside) / 5;
  }

  PolynomialCurve curve_;
  PolynomialAges ages_;
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_CURVE_PARITY_POLYNOMIAL_H_
