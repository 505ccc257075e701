#ifndef FECUNDR_CORE_CURVE_MODEL_H_
#define FECUNDR_CORE_CURVE_MODEL_H_

// What a model schedule is, and its mean over an interval of age.

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "../base/columns.h"
#include "../base/quadrature.h"

namespace fecundr {

struct CurveTerm {
  const char* name;
  double lower;
  double upper;
};

struct LeastEvidence {
  double rates;
  double births;
};

// A curve derives from this and adds
//   static constexpr std::array<CurveTerm, N> kTerms;
//   a constructor from (const Theta& theta, Values constants);
//   double value(double exact_age, Theta& gradient) const;
//   static Starts starts(const Schedule& known_rates);
// and replaces whatever else should differ.
template <int N>
struct CurveModel {
  static constexpr int kSize = N;
  using Theta = std::array<double, N>;
  using Starts = std::vector<Theta>;

  // Whether the curve is a table, constant within each year of age.
  static constexpr bool kByYear = false;
  // No values of the terms give births beyond these ages.
  static constexpr std::array<double, 2> kReach{0.0, kInfinity};
  // With fewer rates or births, no interval for the terms would hold.
  static constexpr LeastEvidence kLeastEvidence{0.0, 0.0};
  // value() is called only between these ages: elsewhere the curve is zero.
  double first_age = 0.0;
  double end_age = kInfinity;
  // An age at which two formulas meet.
  double joint = kMissing;

  // Further starts, made from the best optimum that the first ones found.
  static Starts restarts(const Theta& /*best*/) { return {}; }
  // The usual one of several parameter values that draw the same curve.
  static Theta canonical(const Theta& theta) { return theta; }
};

// A weighted sum of a curve's values, and its gradient.
template <typename Model>
struct CurveSum {
  using Theta = typename Model::Theta;
  double value = 0.0;
  Theta gradient{};

  void add(const Model& model, double age, double weight) {
    if (age > model.first_age && age < model.end_age) {
      Theta slope;
      value += weight * model.value(age, slope);
      for (int i = 0; i < Model::kSize; ++i) {
        gradient[i] += weight * slope[i];
      }
    }
  }

  // Adds `weight` times the integral. The nodes crowd towards both ends, where
  // a curve may leave zero with an infinite slope.
  void add_integral(const Model& model, double from, double to, double weight) {
    const int panels = static_cast<int>(std::ceil((to - from) / 5.0));
    for (int panel = 0; panel < panels; ++panel) {
      const double half = 0.5 * (to - from) / panels;
      const double start = from + 2.0 * half * panel;
      for (const QuadratureNode& node : kGaussNodes) {
        const double t = node.position;
        const double inward = half * t * t * (2.0 - t);
        const double share = weight * half * t * (4.0 - 3.0 * t) * node.weight;
        add(model, start + inward, share);
        add(model, start + 2.0 * half - inward, share);
      }
    }
  }
};

template <typename Model>
CurveSum<Model> curve_integral_mean(const Model& model, double age,
                                    double width) {
  CurveSum<Model> sum;
  const double from = std::max(age, model.first_age);
  const double to = std::min(age + width, model.end_age);
  if constexpr (Model::kByYear) {
    for (int year = static_cast<int>(from); year < to; ++year) {
      const double overlap =
          std::min(year + 1.0, to) - std::max<double>(year, from);
      sum.add(model, year + 0.5, overlap / width);
    }
  } else if (from < to) {
    const double cut =
        model.joint > from && model.joint < to ? model.joint : to;
    sum.add_integral(model, from, cut, 1.0 / width);
    sum.add_integral(model, cut, to, 1.0 / width);
  }
  return sum;
}

// The mean over an interval, and its gradient. A single age takes the curve at
// its midpoint, as the literature does.
template <typename Model>
inline double curve_mean(const Model& model, double age, double width,
                         typename Model::Theta& gradient) {
  const double middle = age + 0.5 * width;
  if (!Model::kByYear && width <= 1.0) {
    if (middle > model.first_age && middle < model.end_age) {
      return model.value(middle, gradient);
    }
    gradient = {};
    return 0.0;
  }
  const CurveSum<Model> sum = curve_integral_mean(model, age, width);
  gradient = sum.gradient;
  return sum.value;
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_CURVE_MODEL_H_
