#ifndef FECUNDR_CORE_FORECAST_RATE_TREND_H_
#define FECUNDR_CORE_FORECAST_RATE_TREND_H_

#include <algorithm>
#include <cmath>
#include <vector>

#include "noise.h"
#include "shocks.h"

// The "trend" forecast. A rate is total fertility times its age's share of it.
// Each follows a damped trend on the log scale, estimated by a Kalman filter,
// which shrinks slopes and averages levels as far as sampling error demands.

namespace fecundr {

// bench/cohort-completion.R chooses these, and validates the choice.
struct TrendConstants {
  double damping = 0.95;      // share of a slope left after a year's forecast
  double slope_shock = 1;     // yearly shock to a slope, over that to a level
  double pattern_gain = 1;    // multiplies the trend of an age's share
  double total_gain = 0.2;    // multiplies the trend of the total...
  double decline_gain = 1.8;  // ...but for a fall from high fertility
};

inline constexpr double kTrendLevelShock = 0.015;  // yearly, to a log level
inline constexpr double kTrendPersistence = 0.98;  // of slopes, in the filter
inline constexpr double kTrendBandwidth = 2;  // years of age pooled in a share
inline constexpr double kTrendMemory = 30;    // years read
inline constexpr double kTrendTailAge = 45;
inline constexpr double kTrendLowFertility = 2;
inline constexpr double kTrendHighFertility = 4;
inline constexpr double kTrendSmallestRate = 2e-4;  // keeps logs finite
inline constexpr double kTrendSteepest = 0.15;      // per year

// Years' worth of today's slope that accrue in the next `years`.
inline double damped_years(double damping, double years) {
  return damping * (1 - std::pow(damping, years)) / (1 - damping);
}

// How far a level and its slope move towards a surprise.
struct Gains {
  double level;
  double slope;
};

// Variances of a level and of its slope, and their covariance.
struct TrendSpread {
  double level = 0;
  double slope = 0;
  double covariance = 0;

  void advance_year() {
    slope *= kTrendPersistence * kTrendPersistence;
    covariance *= kTrendPersistence;
    level += 2 * covariance + slope;
    covariance += slope;
  }

  void observe(Gains gains, double noise) {
    const double kept = 1 - gains.level;
    slope += gains.slope * (gains.slope * (level + noise) - 2 * covariance);
    covariance = kept * (covariance - gains.slope * level) +
                 gains.level * gains.slope * noise;
    level = kept * kept * level + gains.level * gains.level * noise;
  }

  // The variance of a * level + b * slope.
  double of(double a, double b) const {
    return std::max(0.0,
                    a * a * level + 2 * a * b * covariance + b * b * slope);
  }
};

// Kalman filter for a level whose slope fades towards zero.
class DampedTrend {
 public:
  explicit DampedTrend(const TrendConstants& constants)
      : slope_shock_(std::pow(kTrendLevelShock * constants.slope_shock, 2)) {
    spread_.slope = slope_shock_ / (1 - kTrendPersistence * kTrendPersistence);
  }

  // Returns the change expected in the level.
  double advance_year() {
    if (!started_) {
      return 0;
    }
    spread_.advance_year();
    spread_.level += slope_shock_ + kTrendLevelShock * kTrendLevelShock;
    spread_.slope += slope_shock_;
    spread_.covariance += slope_shock_;
    slope_ *= kTrendPersistence;
    level_ += slope_;
    return slope_;
  }

  // The level's gain is 1 when the value has no noise.
  Gains observe(double value, double noise) {
    const double total = spread_.level + noise;
    const Gains gains =
        started_ ? Gains{spread_.level / total, spread_.covariance / total}
                 : Gains{1, 0};
    const double surprise = value - level_;
    level_ += gains.level * surprise;
    slope_ += gains.slope * surprise;
    spread_.observe(gains, noise);
    started_ = true;
    return gains;
  }

  double level() const { return level_; }
  double slope() const { return slope_; }

 private:
  double slope_shock_;  // a variance
  double level_ = 0;
  double slope_ = 0;
  TrendSpread spread_;
  bool started_ = false;
};

// Where each age's rate stands at the origin, and its yearly relative change.
struct RateTrend {
  std::vector<double> level;
  std::vector<double> slope;
  std::vector<TrendSpread> sampling;  // in units of rate
  double shock_variance = 0;  // of the log level, after a last-period shock
};

class TrendEstimator {
 public:
  // Reads the periods up to `origin`.
  TrendEstimator(const PeriodTable& table, int origin,
                 const TrendConstants& constants)
      : table_(table.recent(origin, kTrendMemory)),
        constants_(constants),
        total_(constants),
        pooled_(table.ages, DampedTrend(constants)),
        share_(table.ages),
        sampling_(table.ages),
        seen_(table.ages),
        kernel_(table.ages) {
    for (int gap = 0; gap < table.ages; ++gap) {
      const double z = gap * table.width / kTrendBandwidth;
      kernel_[gap] = z > 4 ? 0 : std::exp(-z * z / 2);
    }
  }

  RateTrend run() {
    const double roughness = table_roughness(table_);
    const double shock_variance = remove_shocks(table_);
    // A survey sees old ages only in its last years. Until then they stand at
    // their first value, so that their arrival does not look like a trend.
    std::vector<double> rates(table_.ages);
    for (int t = table_.periods - 1; t >= 0; --t) {
      copy_observed(t, rates);
    }
    for (int t = 0; t < table_.periods; ++t) {
      advance();
      if (copy_observed(t, rates)) {
        observe(t, rates, table_dispersion(table_, t, roughness));
      }
    }
    return result(shock_variance);
  }

 private:
  bool copy_observed(int period, std::vector<double>& rates) const {
    bool any = false;
    for (int a = 0; a < table_.ages; ++a) {
      if (!std::isnan(table_.rate(a, period))) {
        rates[a] = table_.rate(a, period);
        any = true;
      }
    }
    return any;
  }

  void advance() {
    for (int year = 0; year < std::lround(table_.step); ++year) {
      total_.advance_year();
      for (int a = 0; a < table_.ages; ++a) {
        share_[a] *= std::exp(pooled_[a].advance_year());
        sampling_[a].advance_year();
      }
    }
  }

  void observe(int period, const std::vector<double>& rates,
               const std::vector<double>& dispersion) {
    double sum = 0;
    double noise = 0;
    for (int a = 0; a < table_.ages; ++a) {
      sum += rates[a];
      noise += dispersion[a] * std::max(rates[a], kTrendSmallestRate);
    }
    sum = std::max(sum, kTrendSmallestRate);
    total_.observe(std::log(sum), noise / (sum * sum));
    for (int a = 0; a < table_.ages; ++a) {
      Gains gains = observe_pooled(a, rates, dispersion, sum);
      if (std::isnan(table_.rate(a, period))) {
        continue;
      }
      // Pooling would flatten the schedule, so the level is the age's own.
      gains.level = std::max(gains.level, 1.0 / ++seen_[a]);
      share_[a] += gains.level * (rates[a] / sum - share_[a]);
      sampling_[a].observe(gains, dispersion[a] * rates[a]);
    }
  }

  Gains observe_pooled(int age, const std::vector<double>& rates,
                       const std::vector<double>& dispersion, double sum) {
    double weights = 0;
    double pooled = 0;
    double noise = 0;
    for (int a = 0; a < table_.ages; ++a) {
      const double weight = kernel_[std::abs(a - age)];
      weights += weight;
      pooled += weight * rates[a];
      noise += weight * weight * dispersion[a];
    }
    pooled = pooled / weights + kTrendSmallestRate;
    return pooled_[age].observe(std::log(pooled / sum),
                                noise / (weights * weights * pooled));
  }

  // A fall from high fertility goes on. Other movements of the total mostly
  // come from the timing of births, and do not.
  double total_slope() const {
    const double tfr = table_.width * std::exp(total_.level());
    const double high = std::clamp(
        (tfr - kTrendLowFertility) / (kTrendHighFertility - kTrendLowFertility),
        0.0, 1.0);
    const double transition = total_.slope() < 0 ? high : 0;
    return total_.slope() * ((1 - transition) * constants_.total_gain +
                             transition * constants_.decline_gain);
  }

  RateTrend result(double shock_variance) const {
    RateTrend trend{share_, share_, sampling_, shock_variance};
    const double common = total_slope();
    for (int a = 0; a < table_.ages; ++a) {
      trend.level[a] *= std::exp(total_.level());
      trend.slope[a] =
          std::clamp(common + constants_.pattern_gain * pooled_[a].slope(),
                     -kTrendSteepest, kTrendSteepest);
    }
    cap_tail(trend);
    return trend;
  }

  // One birth among a survey's few oldest women is not a second peak.
  void cap_tail(RateTrend& trend) const {
    double ceiling = 0;
    for (int a = 0; a < table_.ages; ++a) {
      const double age = table_.first_age + a * table_.width;
      if (age < kTrendTailAge) {
        const bool near = age + table_.width > kTrendTailAge - 5;
        ceiling = near ? std::max(ceiling, trend.level[a]) : 0;
      } else if (trend.level[a] > ceiling &&
                 4 * trend.sampling[a].level >
                     trend.level[a] * trend.level[a]) {
        trend.sampling[a] = {ceiling * ceiling, 0, 0};
        trend.level[a] = ceiling;
      }
    }
  }

  PeriodTable table_;
  TrendConstants constants_;
  DampedTrend total_;
  std::vector<DampedTrend> pooled_;
  std::vector<double> share_;
  std::vector<TrendSpread> sampling_;
  std::vector<int> seen_;
  std::vector<double> kernel_;
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_FORECAST_RATE_TREND_H_
