#ifndef FECUNDR_CORE_FAMILY_BIRTH_INTERVAL_H_
#define FECUNDR_CORE_FAMILY_BIRTH_INTERVAL_H_

#include <array>
#include <cmath>

#include "../base/span.h"
#include "../base/status.h"
#include "model.h"
#include "recursion.h"

namespace fecundr {

struct IntervalMoments {
  double mean, variance;
};

// The mean and variance of 1 / fecundability among women.
inline IntervalMoments inverse_beta_moments(double shape1, double shape2) {
  const double total = shape1 + shape2;
  const double mean = shape1 > 1 ? (total - 1) / (shape1 - 1) : kInfinity;
  return {mean,
          shape1 > 2 ? mean * ((total - 2) / (shape1 - 2) - mean) : kInfinity};
}

// Perrin and Sheps's renewal model of the interval between live births.
class RenewalModel {
 public:
  explicit RenewalModel(const PregnancyModel& pregnancy)
      : pregnancy_(pregnancy) {
    for (int outcome = 0; outcome < kOutcomes; ++outcome) {
      const MonthDistribution months = pregnancy.time_out(outcome);
      time_out_[outcome] = weighted_moments(months);
    }
  }

  // `inverse` describes 1 / fecundability; each woman gives one interval.
  IntervalMoments interval(IntervalMoments inverse, double age) const {
    const auto share = pregnancy_.outcome_probabilities(age);
    const double live = share[kLiveBirth];
    if (live <= 0 || std::isinf(inverse.mean)) {
      return {kInfinity, kInfinity};
    }
    const double wait = inverse.mean - 1;
    const double wait_variance = inverse.mean * wait;
    double lost_time = 0;
    double variance = wait_variance + square(time_out_[kLiveBirth].sd);
    for (const int loss : {kFoetalLoss, kStillbirth}) {
      const double losses = share[loss] / live;
      const double each = wait + time_out_[loss].mean;
      lost_time += losses * each;
      variance +=
          losses * (wait_variance + square(time_out_[loss].sd) + square(each));
    }
    // One woman's variance is quadratic in 1 / f, with leading coefficient
    // 1 / live^2, and her mean is linear in it, with slope 1 / live: averaging
    // the first and the spread of the second add the same amount.
    return {wait + time_out_[kLiveBirth].mean + lost_time,
            variance + square(lost_time) + 2 * inverse.variance / square(live)};
  }

 private:
  static double square(double x) { return x * x; }

  PregnancyModel pregnancy_;
  std::array<Moments, kOutcomes> time_out_;
};

inline constexpr Status kNoRealRoot{"no_real_root"};
inline constexpr Status kRootBelowMean{"root_below_mean"};
inline constexpr Status kRootAboveWeighted{"root_above_weighted_mean"};
inline constexpr Status kWaitUnderOneMonth{"wait_under_one_month"};

// The infecund period, gestation included. Its mean may be missing.
struct InfecundPeriod {
  double mean, within_variance, between_variance;
};

struct WolfersResult {
  double births = 0;
  double mean = kMissing, weighted_mean = kMissing, variance = kMissing;
  double root = kMissing, smaller_root = kMissing;
  double per_woman = kMissing, within_variance = kMissing;  // If admissible.
  Status status;
};

inline Status wolfers_admissibility(const WolfersResult& result,
                                    double infecund) {
  const double margin = 1e-9 * result.mean;
  if (result.root < result.mean - margin) {
    return kRootBelowMean;
  }
  if (result.root > result.weighted_mean + margin) {
    return kRootAboveWeighted;
  }
  return result.root < infecund + 1 - margin ? kWaitUnderOneMonth : kOk;
}

// Wolfers's mean interval per woman, from intervals collected as births occur.
inline WolfersResult wolfers_means(Values intervals, Values counts,
                                   const InfecundPeriod& infecund) {
  WolfersResult result;
  double sum = 0;
  double squares = 0;
  for (int i = 0; i < intervals.size(); ++i) {
    result.births += counts[i];
    sum += counts[i] * intervals[i];
    squares += counts[i] * intervals[i] * intervals[i];
  }
  if (result.births == 0) {
    result.status = kNoBirths;
    return result;
  }
  result.mean = sum / result.births;
  result.weighted_mean = squares / sum;
  result.variance =
      std::fmax(0, result.mean * (result.weighted_mean - result.mean));

  const double c = infecund.mean;
  if (std::isnan(c)) {
    return result;
  }
  const double linear = 2 * result.weighted_mean + 2 * c + 1;
  const double constant = c * c + c + infecund.within_variance -
                          infecund.between_variance + result.variance;
  const double discriminant = linear * linear - 12 * constant;
  if (discriminant < 0) {
    result.status = kNoRealRoot;
    return result;
  }
  result.root = (linear + std::sqrt(discriminant)) / 6;
  result.smaller_root = linear / 3 - result.root;
  result.status = wolfers_admissibility(result, c);
  if (result.status.ok()) {
    result.per_woman = result.root;
    result.within_variance = (result.weighted_mean - result.root) * result.root;
  }
  return result;
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_FAMILY_BIRTH_INTERVAL_H_
