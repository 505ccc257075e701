#ifndef FECUNDR_CORE_FORECAST_RECENT_RATES_H_
#define FECUNDR_CORE_FORECAST_RECENT_RATES_H_

// Where a population's rates stand and how they are moving, once shocks and
// noise are set aside. Without either, they stand at their latest values.

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "noise.h"
#include "shocks.h"
#include "window.h"

namespace fecundr {

using Rates = std::vector<double>;  // one for each age

// What is usual in real series, per period. Noise is judged against these.
struct Pace {
  int short_periods;  // in the short slope
  int long_periods;
  double slope;      // standard deviation of relative slopes
  double steepest;   // slope of the total; an age's may be half as much again
  double rise;       // the most of an upward slope that tends to go on
  double wander;     // of a level, about its trend
  double jumpiness;  // see volatility()
  double damping;    // of the "damped" method
};
inline constexpr Pace kYearlyPace{2, 5, 0.03, 0.1, 0.1, 0.04, 0.015, 0.7};
inline constexpr Pace kFiveYearlyPace{2, 3, 0.12, 0.4, 0.06, 0.1, 0.016, 0.85};

inline constexpr double kTinyRate = 1e-4;     // keeps ratios finite
inline constexpr double kAgeBandwidth = 1.5;  // years of age in a smooth
inline constexpr double kAgeRipple = 0.02;    // of a rate, about its smooth

inline double sum_of(const Rates& x) {
  return std::accumulate(x.begin(), x.end(), 0.0);
}

// The share of a measurement to keep, where true values have this `spread`.
inline double trust(double spread, double noise) {
  return spread * spread / (spread * spread + noise);
}

// Relative change per period: of the total, and of each age.
struct Slopes {
  double trend = 0;
  Rates by_age;
  // What noise and a short series leave unknown, as variances.
  double trend_doubt = 0;
  Rates age_doubt;

  // Falls run on for decades, but rises do not. What is cut off becomes doubt.
  void limit_rise(double most) {
    const double excess = std::max(trend - most, 0.0);
    trend -= excess;
    trend_doubt += excess * excess / 4;
    for (double& slope : by_age) {
      slope -= excess;
    }
  }
};

class RecentRates {
 public:
  explicit RecentRates(PeriodTable window) : table(std::move(window)) {
    const int last = table.periods - 1;
    latest = period(last);
    shock_variance = remove_shocks(table);
    dispersion = table_dispersion(table, last, unstated_dispersion(table));
    fill_gaps(table);
    set_kernel();
    const int periods = std::min(pace().long_periods, table.periods);
    const Rates mean = recent_mean(periods);
    const Rates smooth_mean = smooth(mean);
    set_noise(mean, smooth_mean);
    set_level(mean, smooth_mean, periods);
  }

  const Pace& pace() const {
    return table.step == 1 ? kYearlyPace : kFiveYearlyPace;
  }
  double total() const { return table.width * sum_of(level); }
  double midpoint(int age) const {
    return table.first_age + (age + 0.5) * table.width;
  }
  Rates period(int t) const {
    const Values rates =
        Values(table.rates).slice(t * table.ages, (t + 1) * table.ages);
    return {rates.begin(), rates.end()};
  }

  // Across neighbouring ages; five-year groups are left as they are.
  Rates smooth(const Rates& x) const {
    Rates smoothed(table.ages);
    for (int a = 0; a < table.ages; ++a) {
      smoothed[a] = kernel_sum(x, a) / kernel_total_[a];
    }
    return smoothed;
  }

  // By least squares over the last `wanted` periods, shrunk for noise.
  Slopes slopes(int wanted) const {
    const int n = std::min(wanted, table.periods);
    const double usual = pace().slope;
    Slopes found{0, Rates(table.ages), usual * usual,
                 Rates(table.ages, usual * usual)};
    if (n < 2) {
      return found;
    }
    const double squares = n * (n * n - 1) / 12.0;
    Rates rise(table.ages);
    for (int i = 0; i < n; ++i) {
      const double weight = (i - (n - 1) / 2.0) / squares;
      for (int a = 0; a < table.ages; ++a) {
        rise[a] += weight * table.rate(a, table.periods - n + i);
      }
    }
    const Rates mean = recent_mean(n);
    for (int a = 0; a < table.ages; ++a) {
      found.by_age[a] = kernel_sum(rise, a) /
                        (kernel_sum(mean, a) + kTinyRate * kernel_total_[a]);
    }
    // The latest rates are the weights; but noise in them would tilt the slope.
    const double kept = trust(usual, total_noise / squares);
    double weights = kTinyRate;
    double trend = 0;
    for (int a = 0; a < table.ages; ++a) {
      const double weight =
          mean[a] + trust(pace().wander, smooth_noise_[a]) *
                        (table.rate(a, table.periods - 1) - mean[a]);
      trend += weight * found.by_age[a];
      weights += weight;
    }
    trend /= weights;
    // A slope over fewer than four years is not one over five or ten.
    const double seen =
        std::min(1.0, (n - 1) * table.step / std::min(wanted - 1, 4));
    const double steepest = pace().steepest;
    found.trend = std::clamp(seen * kept * trend, -steepest, steepest);
    found.trend_doubt *= 1 - seen * kept;
    for (int a = 0; a < table.ages; ++a) {
      const double own = seen * trust(usual, smooth_noise_[a] / squares);
      found.by_age[a] =
          std::clamp(found.trend + own * (found.by_age[a] - trend),
                     -1.5 * steepest, 1.5 * steepest);
      found.age_doubt[a] *= 1 - own;
    }
    found.limit_rise(pace().rise);
    return found;
  }

  // Errors are larger after an unsettled past, and bands are scaled by this.
  // Jumpiness is half the mean size of the log total's last ten yearly changes,
  // or a fifth of that of its last four five-yearly second differences. Where
  // the series is shorter, usual values make up the number.
  double volatility() const {
    const bool yearly = table.step == 1;
    const int wanted = yearly ? 10 : 4;
    const int order = yearly ? 1 : 2;
    const int count = std::clamp(table.periods - order, 0, wanted);
    std::vector<double> logs;
    for (int t = std::max(0, table.periods - count - order); t < table.periods;
         ++t) {
      logs.push_back(std::log(period_sum(table, t) + kTinyRate));
    }
    constexpr double kLargestJump = 0.5;  // a year of no births has no log
    double size = 0;
    for (int i = 0; i < count; ++i) {
      const double jump = yearly ? logs[i + 1] - logs[i]
                                 : logs[i + 2] - 2 * logs[i + 1] + logs[i];
      size += std::min(std::abs(jump), kLargestJump) / count;
    }
    // Noise has its own place in a band. Its mean size squared is 2 / pi of its
    // variance.
    const double chance = 0.6366 * (yearly ? 2 : 6) * total_noise;
    const double real = std::sqrt(std::max(0.0, size * size - chance));
    const double known = trust(2 * pace().wander, chance) * count / wanted;
    return std::sqrt(0.01 + known * real / (yearly ? 2 : 5) +
                     (1 - known) * pace().jumpiness);
  }

  PeriodTable table;  // with no gaps and no shocks
  Rates latest;       // as observed
  Rates level;
  Rates ripple;  // log of the smooth over the level
  Slopes long_slopes;
  Rates dispersion;  // sampling variance per unit of rate
  // Variances of logs: of one observation, and of the level.
  Rates noise;
  double total_noise = 0;
  Rates level_doubt;
  double total_doubt = 0;
  double shock_variance = 0;

 private:
  void set_kernel() {
    for (int gap = 0; gap * table.width <= 3 * kAgeBandwidth; ++gap) {
      kernel_.push_back(
          std::exp(-std::pow(gap * table.width / kAgeBandwidth, 2) / 2));
    }
    const Rates ones(table.ages, 1);
    for (int a = 0; a < table.ages; ++a) {
      kernel_total_.push_back(kernel_sum(ones, a));
    }
  }

  double kernel_sum(const Rates& x, int age) const {
    const int reach = static_cast<int>(kernel_.size()) - 1;
    double sum = 0;
    for (int a = std::max(0, age - reach);
         a <= std::min(table.ages - 1, age + reach); ++a) {
      sum += kernel_[std::abs(a - age)] * x[a];
    }
    return sum;
  }

  Rates recent_mean(int periods) const {
    Rates mean(table.ages);
    for (int t = table.periods - periods; t < table.periods; ++t) {
      for (int a = 0; a < table.ages; ++a) {
        mean[a] += table.rates[t * table.ages + a];
      }
    }
    for (double& rate : mean) {
      rate /= periods;
    }
    return mean;
  }

  void set_noise(const Rates& mean, const Rates& smooth_mean) {
    // A smooth has the variance of the mean of this many ages.
    const double pooled =
        kernel_.size() == 1
            ? 1
            : std::max(1.0, 3.545 * kAgeBandwidth / table.width);
    SumError error;
    noise = smooth_noise_ = mean;
    for (int a = 0; a < table.ages; ++a) {
      noise[a] = dispersion[a] / (smooth_mean[a] + kTinyRate);
      smooth_noise_[a] = noise[a] / pooled;
      error.add(dispersion[a] * mean[a],
                table.shared_error(a, table.periods - 1));
    }
    total_noise = error.variance() / std::pow(sum_of(mean) + kTinyRate, 2);
  }

  // A noisy rate is drawn to its neighbours in age, and then to its own trend.
  // The total is better measured than its parts, and is settled by itself.
  void set_level(const Rates& mean, const Rates& smooth_mean, int periods) {
    const Rates last = period(table.periods - 1);
    const Rates smooth_last = smooth(last);
    long_slopes = slopes(pace().long_periods);
    level = ripple = level_doubt = last;
    double trend_sum = 0;
    for (int a = 0; a < table.ages; ++a) {
      const double smoothed =
          smooth_mean[a] > 0 ? mean[a] * smooth_last[a] / smooth_mean[a] : 0;
      const double own = trust(kAgeRipple, noise[a]);
      const double steadied = smoothed + own * (last[a] - smoothed);
      const double on_trend =
          mean[a] * std::exp(long_slopes.by_age[a] * (periods - 1) / 2);
      const double kept = trust(pace().wander, smooth_noise_[a]);
      level[a] = on_trend + kept * (steadied - on_trend);
      ripple[a] = std::log((smoothed + kTinyRate) / (steadied + kTinyRate));
      level_doubt[a] =
          kept * (smooth_noise_[a] + own * (noise[a] - smooth_noise_[a])) +
          (1 - kept) * noise[a] / periods;
      trend_sum += on_trend;
    }
    const double kept = trust(pace().wander, total_noise);
    const double sum = trend_sum + kept * (sum_of(last) - trend_sum);
    total_doubt = total_noise * (kept + (1 - kept) / periods);
    const double scale = sum > 0 ? sum / sum_of(level) : 0;
    for (double& rate : level) {
      rate *= scale;
    }
  }

  Rates kernel_;
  Rates kernel_total_;
  Rates smooth_noise_;
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_FORECAST_RECENT_RATES_H_
