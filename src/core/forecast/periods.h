#ifndef FECUNDR_CORE_FORECAST_PERIODS_H_
#define FECUNDR_CORE_FORECAST_PERIODS_H_

// The rates of periods to come, by four methods, with their bands.

#include <algorithm>
#include <cmath>
#include <vector>

#include "line_trend.h"
#include "pooled.h"

namespace fecundr {

// In the order of R's `forecast_methods` and `band_targets`.
enum class ForecastMethod { kPooled, kDamped, kLinear, kFreeze };
enum class BandTarget { kTotal, kRate, kPattern };

inline constexpr Status kShortHorizon{"short_horizon"};
inline constexpr int kLongestBand = 30;  // years
inline constexpr int kBandAgeGroups = 7;

struct ForecastModel {
  ForecastMethod method;
  Values coefficients;
  // Past errors at the level asked for, per unit of volatility: by five-year
  // age group, within year of horizon, within target, within kind of series.
  Values errors;
  double z;  // the normal score of that level
};

struct Band {
  double value;
  double lower;
  double upper;

  bool holds(double x) const {
    return x >= lower - 1e-12 && x <= upper + 1e-12;
  }
};

// In the order of R's `band_kinds`. Five-year series below three children have
// errors of their own: they wobble more, and drift less.
inline int band_kind(const RecentRates& recent) {
  const PeriodTable& table = recent.table;
  const bool low = table.step > 1 && recent.total() < 3;
  return static_cast<int>(series_kind(table, table.step)) + (low ? 2 : 0);
}

class PeriodForecaster {
 public:
  // An `se` is the error of a sample, and bands are for the population's rates.
  // Other noise is the chance in a register's counts, which will be there in
  // years to come: then it `recurs`.
  PeriodForecaster(PeriodTable window, const ForecastModel& model, bool recurs)
      : recent_(std::move(window)),
        model_(model),
        recurs_(recurs),
        frozen_(model.method == ForecastMethod::kFreeze),
        start_(frozen_ ? recent_.latest : recent_.level),
        status_(sum_of(start_) > 0 ? kOk : kNoBirths),
        band_kind_(band_kind(recent_)),
        volatility_(recent_.volatility()),
        five_year_weight_(five_year_weight(recent_)) {
    set_ages();
    if (model.method == ForecastMethod::kPooled) {
      if (five_year_weight_ < 1) {
        terms_.push_back(pooled_terms(recent_, 1));
      }
      if (five_year_weight_ > 0) {
        terms_.push_back(pooled_terms(recent_, kLongPeriod));
      }
    } else if (!frozen_) {
      slopes_ = recent_.table.step == 1
                    ? recent_.long_slopes
                    : recent_.slopes(recent_.pace().short_periods);
    }
  }

  Status status() const { return status_; }
  const PeriodTable& table() const { return recent_.table; }

  // Hardly any population has halved its total and gone under one child in 15
  // years, so a trend that does so has run away.
  bool has_collapsed() const {
    return total_ < std::min(1.0, recent_.total() / 2) && !frozen_;
  }

  // Sets the period, so many years after the last, that the bands are of.
  void move_to(int years) {
    years_ = years;
    if (!status_.ok()) {
      return;
    }
    rates_ = start_;
    trend_doubt_ = 0;
    shape_doubt_.assign(table().ages, 0);
    if (model_.method == ForecastMethod::kPooled) {
      move_pooled();
    } else if (model_.method == ForecastMethod::kDamped) {
      const double run =
          damped_years(recent_.pace().damping, years / table().step);
      for (int a = 0; a < table().ages; ++a) {
        rates_[a] *= std::exp(run * slopes_.by_age[a]);
      }
      add_doubt(slopes_, run, run);
    } else if (model_.method == ForecastMethod::kLinear) {
      move_linear();
    }
    total_ = table().width * sum_of(rates_);
  }

  // Even about the forecast on the log scale.
  Band total() const {
    const double doubt = (frozen_ ? recent_.total_noise : recent_.total_doubt) +
                         trend_doubt_ + recent_.shock_variance +
                         (recurs_ ? recent_.total_noise : 0);
    const double factor = std::exp(reach(BandTarget::kTotal, 0, doubt));
    return {total_, total_ / factor, total_ * factor};
  }

  // Even about the forecast on the scale of square roots.
  Band rate(int age) const {
    const double common = trend_doubt_ + recent_.shock_variance;
    return rooted(rates_[age], BandTarget::kRate, age, root_doubt(age, common));
  }

  // The rate if total fertility is known to be 1.
  Band pattern(int age) const {
    return rooted(rates_[age] / total_, BandTarget::kPattern, age,
                  root_doubt(age, 0) / total_);
  }

  Band band(BandTarget target, int age) const {
    if (!status_.ok()) {
      return {kMissing, kMissing, kMissing};
    }
    if (target == BandTarget::kTotal) {
      return total();
    }
    if (table().ages > 1) {
      return target == BandTarget::kRate ? rate(age) : pattern(age);
    }
    // A lone age group is the total, and has no pattern to get wrong.
    const Band whole = target == BandTarget::kRate ? total() : Band{1, 1, 1};
    const double width = table().width;
    return {whole.value / width, whole.lower / width, whole.upper / width};
  }

 private:
  // What an age brings to its band at any horizon.
  struct AgeBand {
    double noise;  // variance of the root: a quarter of the dispersion
    int group;     // its past errors lie between this group's and the next's
    double onward;
  };

  void set_ages() {
    ages_.reserve(table().ages);
    for (int a = 0; a < table().ages; ++a) {
      const double kept = frozen_ || recent_.noise[a] == 0
                              ? 1
                              : recent_.level_doubt[a] / recent_.noise[a];
      const double place =
          std::clamp((recent_.midpoint(a) - kFirstFertileAge) / 5 - 0.5, 0.0,
                     kBandAgeGroups - 1.0);
      const int group = std::min(static_cast<int>(place), kBandAgeGroups - 2);
      ages_.push_back({recent_.dispersion[a] * (kept + (recurs_ ? 1 : 0)) / 4,
                       group, place - group});
    }
  }

  void add_doubt(const Slopes& slopes, double trend, double shape) {
    trend_doubt_ += trend * trend * slopes.trend_doubt;
    for (int a = 0; a < table().ages; ++a) {
      shape_doubt_[a] += shape * shape * slopes.age_doubt[a];
    }
  }

  void move_pooled() {
    constexpr double kLargestChange = 2;  // in a log rate
    change_.by_age.assign(table().ages, 0);
    for (const PooledTerms& terms : terms_) {
      const bool five = terms.kind >= SeriesKind::kFiveYear;
      change_.trend_leverage = change_.shape_leverage = 0;
      add_pooled_change(terms, model_.coefficients, years_,
                        five ? five_year_weight_ : 1 - five_year_weight_,
                        change_);
      add_doubt(five ? terms.recent : terms.lasting, change_.trend_leverage,
                change_.shape_leverage);
    }
    for (int a = 0; a < table().ages; ++a) {
      rates_[a] *= std::exp(
          std::clamp(change_.by_age[a], -kLargestChange, kLargestChange));
    }
  }

  void move_linear() {
    const int last = table().periods - 1;
    const int start = line_start(table(), 0, last);
    const int periods = last - start;
    const double times = line_repeats(table(), periods, years_);
    for (int a = 0; a < table().ages; ++a) {
      const double kept = trust(recent_.pace().slope * std::max(periods, 1),
                                2 * recent_.noise[a]);
      const double change = table().rate(a, last) - table().rate(a, start);
      rates_[a] = std::max(0.0, rates_[a] + kept * times * change);
    }
    const double run = line_repeats(table(), 1, years_);
    add_doubt(slopes_, run, run);
  }

  // The variance of the root of a rate.
  double root_doubt(int age, double common) const {
    return ages_[age].noise + rates_[age] * (shape_doubt_[age] + common) / 4;
  }

  double reach(BandTarget target, int age, double doubt) const {
    if (years_ > kLongestBand) {
      return kMissing;
    }
    const int block = 3 * band_kind_ + static_cast<int>(target);
    const double* errors =
        &model_.errors[(block * kLongestBand + years_ - 1) * kBandAgeGroups +
                       ages_[age].group];
    const double past =
        volatility_ * (errors[0] + ages_[age].onward * (errors[1] - errors[0]));
    return std::sqrt(past * past + model_.z * model_.z * doubt);
  }

  Band rooted(double value, BandTarget target, int age, double doubt) const {
    const double root = std::sqrt(value);
    const double half = reach(target, age, doubt);
    const double low = std::max(root - half, 0.0);
    return {value, low * low, (root + half) * (root + half)};
  }

  RecentRates recent_;
  const ForecastModel& model_;
  bool recurs_;
  bool frozen_;
  Rates start_;
  Status status_;
  int band_kind_;
  double volatility_;
  double five_year_weight_;
  std::vector<AgeBand> ages_;
  std::vector<PooledTerms> terms_;
  Slopes slopes_;

  int years_ = 0;
  LogChange change_;
  Rates rates_;
  double total_ = 0;
  double trend_doubt_ = 0;
  Rates shape_doubt_;
};

inline bool is_sample(const Schedule& rows) {
  return !known_range(rows.se).empty();
}

inline double last_year(const PeriodTable& table) {
  return table.first_year + (table.periods - 1) * table.step;
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_FORECAST_PERIODS_H_
