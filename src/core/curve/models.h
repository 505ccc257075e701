#ifndef FECUNDR_CORE_CURVE_MODELS_H_
#define FECUNDR_CORE_CURVE_MODELS_H_

// The curves of fit_curve(). See CurveModel for what each must have.

#include <algorithm>
#include <array>
#include <cmath>

#include "../base/gamma_functions.h"
#include "../fit/decay.h"
#include "../schedule/summary.h"
#include "coale_mcneil.h"
#include "model.h"

namespace fecundr {

// What starting values are made from.
struct CurveOutline {
  double total;
  double mean;
  double sd;

  explicit CurveOutline(const Schedule& schedule) {
    const AgeMoments moments = age_moments(schedule);
    total = moments.total;
    mean = moments.mean;
    sd = std::sqrt(std::max(moments.variance, 1.0));
  }
};

struct HadwigerCurve : CurveModel<3> {
  static constexpr std::array<CurveTerm, 3> kTerms{
      {{"a", 1e-12, 100}, {"b", 0.1, 100}, {"c", 5, 100}}};
  // Divisions are slow, so each is done once for all ages.
  double b, c, level, per_a, per_b, per_c;

  HadwigerCurve(const Theta& theta, Values /*constants*/)
      : b(theta[1]),
        c(theta[2]),
        level(theta[0] * b / c),
        per_a(1.0 / theta[0]),
        per_b(1.0 / b),
        per_c(1.0 / c) {}

  double value(double age, Theta& gradient) const {
    const double ratio = c / age;
    const double gap = ratio + age * per_c - 2.0;
    const double f = level * ratio * std::sqrt(ratio) * decay(-b * b * gap);
    gradient = {f * per_a, f * (per_b - 2.0 * b * gap),
                f * per_c * (0.5 - b * b * (ratio - age * per_c))};
    return f;
  }

  static Starts starts(const Schedule& schedule) {
    const CurveOutline data(schedule);
    return {{data.total / kRootPi, data.mean / data.sd / std::sqrt(2.0),
             data.mean}};
  }
};

struct GammaCurve : CurveModel<4> {
  static constexpr std::array<CurveTerm, 4> kTerms{{{"total", 1e-12, 100},
                                                    {"shape", 1, 1000},
                                                    {"scale", 0.01, 100},
                                                    {"origin", 10, 50}}};
  static constexpr std::array<double, 2> kReach{kTerms[3].lower, kInfinity};
  double total, shape, scale;
  LogGamma divisor;

  GammaCurve(const Theta& theta, Values /*constants*/)
      : total(theta[0]),
        shape(theta[1]),
        scale(theta[2]),
        divisor(log_gamma(shape)) {
    first_age = theta[3];
  }

  double value(double age, Theta& gradient) const {
    const double y = (age - first_age) / scale;
    const double log_y = std::log(y);
    const double f =
        total / scale * std::exp((shape - 1.0) * log_y - y - divisor.value);
    gradient = {f / total, f * (log_y - divisor.slope), f * (y - shape) / scale,
                f * (1.0 - (shape - 1.0) / y) / scale};
    return f;
  }

  static Theta with_moments(double total, double mean, double variance,
                            double origin) {
    const double lead = std::max(mean - origin, 1.0);
    return {total, lead * lead / variance, variance / lead, origin};
  }

  static Starts starts(const Schedule& schedule) {
    const CurveOutline data(schedule);
    const auto from = [&data](double origin) {
      return with_moments(data.total, data.mean, data.sd * data.sd,
                          std::max(origin, 10.0));
    };
    return {from(10.0), from(data.mean - 2.0 * data.sd),
            from(data.mean - 1.6 * data.sd)};
  }

  // Each age that the origin passes can leave a local optimum behind.
  static Starts restarts(const Theta& best) {
    const auto [total, shape, scale, origin] = best;
    Starts starts;
    for (const double move : {-0.8, 0.8}) {
      starts.push_back(with_moments(total, origin + shape * scale,
                                    shape * scale * scale, origin + move));
    }
    return starts;
  }
};

struct BetaCurve : CurveModel<5> {
  static constexpr std::array<CurveTerm, 5> kTerms{{{"total", 1e-12, 100},
                                                    {"shape1", 1, 1000},
                                                    {"shape2", 1, 1000},
                                                    {"origin", 0, 50},
                                                    {"end", 20, 100}}};
  static constexpr std::array<double, 2> kReach{0.0, kTerms[4].upper};
  double total, p, q;
  LogGamma of_p, of_q, of_sum;

  BetaCurve(const Theta& theta, Values /*constants*/)
      : total(theta[0]),
        p(theta[1]),
        q(theta[2]),
        of_p(log_gamma(p)),
        of_q(log_gamma(q)),
        of_sum(log_gamma(p + q)) {
    first_age = theta[3];
    end_age = theta[4];
  }

  double value(double age, Theta& gradient) const {
    const double span = end_age - first_age;
    const double log_past = std::log((age - first_age) / span);
    const double log_left = std::log((end_age - age) / span);
    const double f = total / span *
                     std::exp((p - 1.0) * log_past + (q - 1.0) * log_left +
                              of_sum.value - of_p.value - of_q.value);
    const double stretch = (p + q - 1.0) / span;
    gradient = {f / total, f * (log_past + of_sum.slope - of_p.slope),
                f * (log_left + of_sum.slope - of_q.slope),
                f * (stretch - (p - 1.0) / (age - first_age)),
                f * ((q - 1.0) / (end_age - age) - stretch)};
    return f;
  }

  // For limits so many standard deviations below and above the mean.
  static Theta with_moments(double total, double mean, double sd, double below,
                            double above) {
    const double size = (below * above - 1.0) / (below + above);
    return {total, size * below, size * above, mean - below * sd,
            mean + above * sd};
  }

  static Starts starts(const Schedule& schedule) {
    constexpr std::array<std::array<double, 2>, 6> kLimits{
        {{4, 8}, {2.5, 3}, {2, 5}, {1.7, 2.3}, {1.4, 2.8}, {4, 1.8}}};
    const CurveOutline data(schedule);
    // The likelihood needs a start that covers every age.
    Starts starts{with_moments(
        data.total, data.mean, data.sd,
        (data.mean - schedule.age[0] + 1.0) / data.sd,
        (schedule.end(schedule.size() - 1) + 1.0 - data.mean) / data.sd)};
    for (const auto& [below, above] : kLimits) {
      starts.push_back(
          with_moments(data.total, data.mean, data.sd, below, above));
    }
    return starts;
  }

  // As for the gamma curve, but at either end.
  static Starts restarts(const Theta& best) {
    constexpr std::array<std::array<double, 2>, 4> kMoves{
        {{0.8, -1}, {-0.8, 1}, {1, -3.5}, {0, 1.5}}};
    const auto [total, p, q, origin, end] = best;
    const double mean = origin + (end - origin) * p / (p + q);
    const double sd = std::sqrt((mean - origin) * (end - mean) / (p + q + 1.0));
    Starts starts;
    for (const auto& [early, late] : kMoves) {
      starts.push_back(with_moments(total, mean, sd,
                                    (mean - origin - early) / sd,
                                    (end + late - mean) / sd));
    }
    return starts;
  }
};

// height exp(-((age - centre) / spread)^2), with its three derivatives.
struct CurveHump {
  double value, by_height, by_centre, by_spread;

  CurveHump(double age, double height, double centre, double spread) {
    const double z = (age - centre) / spread;
    by_height = decay(-z * z);
    value = height * by_height;
    by_centre = 2.0 * value * z / spread;
    by_spread = by_centre * z;
  }
};

struct PeristeraKostakiCurve : CurveModel<4> {
  static constexpr std::array<CurveTerm, 4> kTerms{{{"c1", 1e-12, 10},
                                                    {"mu", 5, 100},
                                                    {"sigma1", 0.5, 100},
                                                    {"sigma2", 0.5, 100}}};
  Theta theta;

  PeristeraKostakiCurve(const Theta& terms, Values /*constants*/)
      : theta(terms) {
    joint = theta[1];
  }

  double value(double age, Theta& gradient) const {
    const bool young = age <= joint;
    const CurveHump hump(age, theta[0], joint, theta[young ? 2 : 3]);
    gradient = {hump.by_height, hump.by_centre, young ? hump.by_spread : 0.0,
                young ? 0.0 : hump.by_spread};
    return hump.value;
  }

  // A flat top can be read as an early peak or as a late one.
  static Starts starts(const Schedule& schedule) {
    const CurveOutline data(schedule);
    const double spread = std::sqrt(2.0) * data.sd;
    Starts starts;
    for (const double lean : {-0.6, 0.3}) {
      starts.push_back({data.total / (kRootPi * spread),
                        data.mean + 2.0 * lean * spread / kRootPi,
                        spread * (1.0 + lean), spread * (1.0 - lean)});
    }
    return starts;
  }
};

struct TwoHumpCurve : CurveModel<6> {
  static constexpr std::array<CurveTerm, 6> kTerms{{{"c1", 0, 10},
                                                    {"mu1", 5, 100},
                                                    {"sigma1", 1, 100},
                                                    {"c2", 0, 10},
                                                    {"mu2", 5, 100},
                                                    {"sigma2", 1, 100}}};
  static constexpr LeastEvidence kLeastEvidence{12.0, 5000.0};
  Theta theta;

  TwoHumpCurve(const Theta& terms, Values /*constants*/) : theta(terms) {}

  double value(double age, Theta& gradient) const {
    const CurveHump one(age, theta[0], theta[1], theta[2]);
    const CurveHump two(age, theta[3], theta[4], theta[5]);
    gradient = {one.by_height, one.by_centre, one.by_spread,
                two.by_height, two.by_centre, two.by_spread};
    return one.value + two.value;
  }

  static Theta canonical(const Theta& t) {
    return t[1] <= t[4] ? t : Theta{t[3], t[4], t[5], t[0], t[1], t[2]};
  }

  // The lesser hump is tried across the ages, with the other placed so as to
  // keep the mean.
  static Starts starts(const Schedule& schedule) {
    struct Lesser {
      double share, place, size;  // of the total; in standard deviations
    };
    constexpr std::array<Lesser, 7> kLesser{{{0.3, -0.9, 0.5},
                                             {0.08, -1.3, 0.3},
                                             {0.08, -1.9, 0.3},
                                             {0.1, -0.4, 0.3},
                                             {0.1, 0.4, 0.4},
                                             {0.3, 0.9, 0.6},
                                             {0.08, 1.6, 0.4}}};
    const CurveOutline data(schedule);
    const double spread = std::sqrt(2.0) * data.sd;
    const double height = data.total / (kRootPi * spread);
    Starts starts;
    for (const auto& [share, place, size] : kLesser) {
      const double other = -share * place / (1.0 - share);
      starts.push_back({height * share / size, data.mean + place * data.sd,
                        size * spread, height * (1.0 - share) / 0.9,
                        data.mean + other * data.sd, 0.9 * spread});
    }
    return starts;
  }
};

// The constants are natural fertility at ages 12 to 49, then the pattern of
// control at the same ages.
struct CoaleTrussellCurve : CurveModel<4> {
  static constexpr std::array<CurveTerm, 4> kTerms{{{"M", 1e-12, 1000},
                                                    {"m", -5, 20},
                                                    {"marriage_mean", 10, 70},
                                                    {"marriage_sd", 0.5, 40}}};
  static constexpr bool kByYear = true;
  static constexpr int kYears = 38;
  static constexpr std::array<double, 2> kReach{12.0, 12.0 + kYears};
  Theta theta;
  Values natural, control;

  CoaleTrussellCurve(const Theta& terms, Values constants)
      : theta(terms),
        natural(constants.slice(0, kYears)),
        control(constants.slice(kYears, 2 * kYears)) {
    first_age = kReach[0];
    end_age = kReach[1];
  }

  double value(double age, Theta& gradient) const {
    const int year = static_cast<int>(age - first_age);
    const MarriedShare married = coale_mcneil_share(age, theta[2], theta[3]);
    const double marital =
        theta[0] * natural[year] * std::exp(theta[1] * control[year]);
    const double f = married.value * marital;
    gradient = {f / theta[0], f * control[year], married.by_mean * marital,
                married.by_sd * marital};
    return f;
  }

  // Early marriage with little control, and late marriage with much.
  static Starts starts(const Schedule& schedule) {
    const CurveOutline data(schedule);
    return {{data.total / 7.0, 0.5, data.mean - 1.4 * data.sd, 0.5 * data.sd},
            {data.total / 2.0, 2.0, data.mean - 0.2 * data.sd, 1.2 * data.sd}};
  }
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_CURVE_MODELS_H_
