#ifndef FECUNDR_CORE_CURVE_PARITY_SMOOTH_H_
#define FECUNDR_CORE_CURVE_PARITY_SMOOTH_H_

#include <algorithm>
#include <array>
#include <cmath>

#include "../base/columns.h"
#include "../base/span.h"
#include "../base/status.h"
#include "age_groups.h"
#include "root_curve.h"
#include "split_smooth.h"

namespace fecundr {

inline constexpr Status kNegativeRate{"negative_rate"};
inline constexpr Status kLateStart{"late_start"};

// The constants come from bench/graduation-tune.R.
inline const RootPrior& parity_prior() {
  static const RootPrior prior(
      {-1.563, {-0.057, -0.946, -0.016, 0.556, -0.775, -0.378, 0.474}},
      {-2.983, {-0.217, 0.236, 0.139, -0.599, 0.057, -0.599, -0.813}},
      {0, {0.052, 0.104, 0.084, 0.067, -0.045, 0.005, 0.012}});
  return prior;
}

// The share of the year of age `a` that women aged [from, to) have lived.
inline double parity_weight(int a, int from, int to) {
  return std::clamp((to - a - 0.5) / (to - from), 0.0, 1.0);
}

// Mean parity of women aged [from, to), given rates by single age.
inline double parity_of_ages(Values single, int from, int to) {
  double parity = 0;
  for (int a = 0; a < to; ++a) {
    parity += parity_weight(a, from, to) * single[a];
  }
  return parity;
}

// Parities from the smooth split of rates.
inline Status smooth_parities(SmoothSplit& split, const AgeGroups& groups,
                              Values rate, Output parity) {
  if (groups.age[0] > kFirstFertileAge && rate[0] > 0) {
    return kLateStart;
  }
  if (*std::min_element(rate.begin(), rate.end()) < 0) {
    return kNegativeRate;
  }
  std::array<double, kRootAges> ages{};
  const Output single(ages.data(), groups.ages());
  split(groups, rate, {}, single);
  for (int j = 0; j < groups.size(); ++j) {
    parity[j] = parity_of_ages(single, groups.from(j), groups.to(j));
  }
  return kOk;
}

// The likeliest curve of non-negative rates behind parities measured with
// error. The size of the error is unknown, so curves are found for several
// sizes and averaged by how well each explains the parities.
class SmoothParityRates {
 public:
  // The prior is tuned with `guard_first` off, as it describes sound parities.
  explicit SmoothParityRates(const RootPrior& prior = parity_prior(),
                             bool guard_first = true)
      : prior_(&prior), guard_first_(guard_first) {}

  Status operator()(const AgeGroups& groups, Values parity, Output rate,
                    Output fitted) {
    if (groups.size() < kFewestGroups) {
      return kTooFewPoints;
    }
    // Women first seen above 15 had their children from 15 on.
    lead_ = std::max(groups.first_age() - kFirstAge, 0);
    const Output single(single_.data(), lead_ + groups.ages());
    std::fill(single.begin(), single.end(), 0.0);
    const double top = *std::max_element(parity.begin(), parity.end());
    if (top > 0 && !average_curves(groups, parity, top, single)) {
      return kNotConverged;
    }
    for (int j = 0; j < groups.size(); ++j) {
      const int from = lead_ + groups.from(j);
      const int to = lead_ + groups.to(j);
      rate[j] = 0;
      for (int a = from; a < to; ++a) {
        rate[j] += single[a] / (to - from);
      }
      fitted[j] = parity_of_ages(single, from, to);
    }
    return kOk;
  }

 private:
  static constexpr int kFirstAge = static_cast<int>(kFirstFertileAge);
  static constexpr int kFewestGroups = 3;
  // Relative errors, largest first: each curve starts from the one before.
  static constexpr std::array<double, 5> kNoise{0.2, 0.06, 0.02, 0.007, 0.002};
  // Parities near zero are not known to a fixed share of themselves.
  static constexpr double kNoiseFloor = 0.02;
  static constexpr double kLowestStart = 0.1;

  // The youngest women's parity can be far out while the others are sound. That
  // is tried, at these odds, once the parities look rougher than kRough.
  static constexpr double kRough = 0.02;
  static constexpr double kFirstParityError = 0.03;
  static constexpr double kFirstParityOdds = 0.05;

  // The running total of the curves' weights, relative to the best so far.
  struct Weights {
    double total = 0;
    double best = -HUGE_VAL;
    double best_noise = 0;
  };

  bool average_curves(const AgeGroups& groups, Values parity, double top,
                      Output single) {
    Weights weights;
    add_curves(groups, parity, top, false, weights, single);
    if (guard_first_ && weights.best_noise > kRough) {
      add_curves(groups, parity, top, true, weights, single);
    }
    if (weights.total == 0) {
      return false;
    }
    for (double& rate : single) {
      rate /= weights.total;
    }
    return true;
  }

  void add_curves(const AgeGroups& groups, Values parity, double top,
                  bool doubt_first, Weights& weights, Output single) {
    const double level = start(groups);
    for (const double noise : kNoise) {
      curve_.drop_conditions();
      double least = kNoiseFloor;
      for (int j = 0; j < groups.size(); ++j) {
        const double share = parity[j] / top;
        const double error = noise * std::max(share, least) +
                             (doubt_first && j == 0 ? kFirstParityError : 0.0);
        require(lead_ + groups.from(j), lead_ + groups.to(j), level * share,
                level * error);
        // A parity far below younger women's is not the surer for being low.
        least = std::max(least, 0.75 * share);
      }
      // Wild parities can stall the first search, which a second try resumes.
      if (!curve_.solve() && (noise < kNoise[0] || !curve_.solve())) {
        break;
      }
      const double evidence = curve_.log_evidence() +
                              (doubt_first ? std::log(kFirstParityOdds) : 0.0);
      const double fade = std::exp(std::min(weights.best - evidence, 0.0));
      if (evidence > weights.best) {
        weights.best = evidence;
        weights.best_noise = noise;
      }
      const double weight = std::exp(evidence - weights.best);
      weights.total = fade * weights.total + weight;
      for (int a = 0; a < single.size(); ++a) {
        single[a] = fade * single[a] + weight * curve_.rate(a) / level * top;
      }
    }
  }

  // Starts from the prior's curve, and returns its parity in the last group.
  double start(const AgeGroups& groups) {
    const int first_age = groups.first_age() - lead_;
    const int from = lead_ + groups.from(groups.size() - 1);
    const int to = lead_ + groups.ages();
    curve_.reset(*prior_, first_age, to);
    double parity = 0;
    for (int a = 0; a < to; ++a) {
      curve_.root()[a] = std::max(prior_->mean(first_age + a), kLowestStart);
      parity += parity_weight(a, from, to) * curve_.rate(a);
    }
    return parity;
  }

  void require(int from, int to, double parity, double sd) {
    for (int a = 0; a < to; ++a) {
      weights_[a] = parity_weight(a, from, to);
    }
    curve_.require_sum(0, Values(weights_.data(), to), parity, sd);
  }

  const RootPrior* prior_;
  bool guard_first_;
  int lead_ = 0;
  RootCurve curve_;
  std::array<double, kRootAges> single_{};
  std::array<double, kRootAges> weights_{};
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_CURVE_PARITY_SMOOTH_H_
