#ifndef FECUNDR_CORE_CURVE_ROOT_CURVE_H_
#define FECUNDR_CORE_CURVE_ROOT_CURVE_H_

// The smoothest curve g whose fifth power, the single-age rates, meets given
// linear conditions. "Smoothest" is the mode of a Gaussian process.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "../base/span.h"

namespace fecundr {

// Curves cover completed ages 0 to kRootAges - 1.
inline constexpr int kRootAges = 120;

// A smooth function of age: a level plus Gaussian bumps at fixed ages. It is
// flat beyond the bumps, so it is safe at ages that were never tuned.
struct AgeProfile {
  static constexpr int kBumps = 7;
  static constexpr std::array<double, kBumps> kCentre{11, 15, 18, 22,
                                                      28, 37, 47};
  static constexpr std::array<double, kBumps> kSpread{3, 2.5, 2.5, 3.5,
                                                      5, 7,   6};

  double level = 0;
  std::array<double, kBumps> height{};

  double at(double age) const {
    double value = level;
    for (int i = 0; i < kBumps; ++i) {
      const double z = (age - kCentre[i]) / kSpread[i];
      value += height[i] * std::exp(-z * z);
    }
    return value;
  }
};

// What is expected of g before any data are seen.
class RootPrior {
 public:
  // `log_pace` is how fast the curve may turn, `log_sd` how far it may stray.
  RootPrior(const AgeProfile& log_pace, const AgeProfile& log_sd,
            const AgeProfile& mean = {})
      : covariance_(static_cast<std::size_t>(kRootAges) * kRootAges) {
    std::array<double, kRootAges> position{};
    std::array<double, kRootAges> sd{};
    double travelled = 0;
    for (int a = 0; a < kRootAges; ++a) {
      travelled += std::exp(log_pace.at(a));
      position[a] = travelled;
      sd[a] = std::exp(log_sd.at(a + 0.5));
      mean_[a] = mean.at(a + 0.5);
      for (int b = 0; b <= a; ++b) {
        const double d = position[a] - position[b];
        const double matern = (1 + d + d * d / 3) * std::exp(-d);
        covariance_[a * kRootAges + b] = sd[a] * sd[b] * matern;
        covariance_[b * kRootAges + a] = sd[a] * sd[b] * matern;
      }
    }
  }

  double mean(int age) const { return mean_[age]; }
  const double* covariance(int age, int from) const {
    return &covariance_[age * kRootAges + from];
  }

 private:
  std::array<double, kRootAges> mean_{};
  std::vector<double> covariance_;
};

inline double fifth_power(double g) { return g * g * g * g * g; }

// Holds its scratch space, so that one object serves many schedules.
class RootCurve {
 public:
  // Positions in every other call count from `first_age`.
  void reset(const RootPrior& prior, int first_age, int ages) {
    prior_ = &prior;
    first_age_ = first_age;
    ages_ = ages;
    drop_conditions();
  }

  void drop_conditions() {
    conditions_.clear();
    weights_.clear();
  }

  // Asks that a weighted sum of the rates from `from` on be `target`, give or
  // take `sd`.
  void require_sum(int from, Values weights, double target, double sd = 0) {
    conditions_.push_back({from, from + weights.size(),
                           static_cast<int>(weights_.size()), target, sd,
                           false});
    weights_.insert(weights_.end(), weights.begin(), weights.end());
  }

  // Asks that g change by exactly `step` from `from` to the next age.
  void require_step(int from, double step) {
    static constexpr std::array<double, 2> kDifference{-1, 1};
    require_sum(from, kDifference, step);
    conditions_.back().on_root = true;
  }

  // The start of solve(), and its answer.
  Output root() { return {root_.data(), ages_}; }
  double rate(int i) const { return fifth_power(std::max(root_[i], kTiny)); }
  // The penalty (g - mean)' K^-1 (g - mean) at the answer, plus the squared
  // standardised misses of the inexact conditions.
  double roughness() const { return roughness_; }

  // Laplace's approximation to the log probability of the targets.
  double log_evidence() {
    double value = -roughness_ / 2;
    for (int i = 0; i < count(); ++i) {
      value -= std::log(system(i, i));
    }
    return value;
  }

  // Gauss-Newton steps, shortened whenever they stop shrinking. The curve is
  // finite even when this returns false.
  bool solve() {
    const std::size_t count = conditions_.size();
    slopes_.resize(weights_.size());
    influence_.resize(count * ages_);
    system_.resize(count * count);
    multipliers_.resize(count);
    double length = 1;
    double previous = HUGE_VAL;
    for (int iteration = 0; iteration < kMaxIterations; ++iteration) {
      linearise();
      if (!solve_multipliers()) {
        return false;
      }
      const double move = propose();
      if (!std::isfinite(move)) {
        return false;
      }
      length = move > 0.9 * previous ? std::max(0.6 * length, 0.1)
                                     : std::min(1.1 * length, 1.0);
      previous = move;
      const double share = std::min(length, kLongestMove / move);
      for (int a = 0; a < ages_; ++a) {
        root_[a] += share * proposal_[a];
      }
      if (move < kTolerance) {
        return true;
      }
    }
    return false;
  }

 private:
  static constexpr int kMaxIterations = 400;
  static constexpr double kTolerance = 1e-9;
  static constexpr double kLongestMove = 0.5;
  static constexpr double kTiny = 1e-6;

  struct Condition {
    int from;
    int to;
    int offset;  // into weights_ and slopes_
    double target;
    double sd;
    bool on_root;
  };

  int count() const { return static_cast<int>(conditions_.size()); }
  double* influence(int i) {
    return &influence_[static_cast<std::size_t>(i) * ages_];
  }
  double& system(int i, int j) { return system_[i * count() + j]; }

  // With J the conditions' slopes at g, fills K J' and the right-hand side.
  void linearise() {
    for (int i = 0; i < count(); ++i) {
      const Condition& c = conditions_[i];
      double* column = influence(i);
      std::fill_n(column, ages_, 0.0);
      double gap = c.target;
      for (int a = c.from; a < c.to; ++a) {
        const double weight = weights_[c.offset + a - c.from];
        const double g = c.on_root ? root_[a] : std::max(root_[a], kTiny);
        const double term = c.on_root ? weight : weight * g * g * g * g;
        const double slope = c.on_root ? weight : 5 * term;
        slopes_[c.offset + a - c.from] = slope;
        gap += slope * (root_[a] - prior_->mean(first_age_ + a)) - term * g;
        add_scaled(slope, prior_->covariance(first_age_ + a, first_age_),
                   column);
      }
      multipliers_[i] = gap;
    }
  }

  void add_scaled(double scale, const double* from, double* to) const {
    for (int a = 0; a < ages_; ++a) {
      to[a] += scale * from[a];
    }
  }

  // Solves (J K J' + noise) m = right-hand side by Cholesky's method.
  bool solve_multipliers() {
    roughness_ = 0;
    for (int i = 0; i < count(); ++i) {
      for (int j = 0; j <= i; ++j) {
        const Condition& c = conditions_[j];
        double sum = i == j ? c.sd * c.sd : 0;
        for (int a = c.from; a < c.to; ++a) {
          sum += slopes_[c.offset + a - c.from] * influence(i)[a];
        }
        for (int k = 0; k < j; ++k) {
          sum -= system(i, k) * system(j, k);
        }
        if (i == j && !(sum > 0)) {
          return false;
        }
        system(i, j) = i == j ? std::sqrt(sum) : sum / system(j, j);
        if (j < i) {
          multipliers_[i] -= system(i, j) * multipliers_[j];
        }
      }
      multipliers_[i] /= system(i, i);
      roughness_ += multipliers_[i] * multipliers_[i];
    }
    for (int i = count() - 1; i >= 0; --i) {
      for (int k = i + 1; k < count(); ++k) {
        multipliers_[i] -= system(k, i) * multipliers_[k];
      }
      multipliers_[i] /= system(i, i);
    }
    return true;
  }

  // Fills the full step and returns its largest move.
  double propose() {
    for (int a = 0; a < ages_; ++a) {
      proposal_[a] = prior_->mean(first_age_ + a) - root_[a];
    }
    for (int i = 0; i < count(); ++i) {
      add_scaled(multipliers_[i], influence(i), proposal_.data());
    }
    double move = 0;
    for (int a = 0; a < ages_; ++a) {
      if (std::isnan(proposal_[a])) {
        return HUGE_VAL;
      }
      move = std::max(move, std::abs(proposal_[a]));
    }
    return move;
  }

  const RootPrior* prior_ = nullptr;
  int first_age_ = 0;
  int ages_ = 0;
  double roughness_ = 0;
  std::array<double, kRootAges> root_{};
  std::array<double, kRootAges> proposal_{};
  std::vector<Condition> conditions_;
  std::vector<double> weights_;
  std::vector<double> slopes_;
  std::vector<double> influence_;
  std::vector<double> system_;
  std::vector<double> multipliers_;
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_CURVE_ROOT_CURVE_H_
