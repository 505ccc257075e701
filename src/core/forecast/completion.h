#ifndef FECUNDR_CORE_FORECAST_COMPLETION_H_
#define FECUNDR_CORE_FORECAST_COMPLETION_H_

// The children that a truncated cohort has still to bear, by five methods. A
// cohort is named by the period of its first step, and is `cut` after that many
// steps. No method sees a period later than the `origin`.

#include <algorithm>
#include <cmath>
#include <map>
#include <vector>

#include "../curve/gompertz.h"
#include "../curve/relational.h"
#include "line_trend.h"
#include "rate_trend.h"

namespace fecundr {

inline constexpr Status kMissingFirstAges{"missing_first_ages"};
inline constexpr Status kTooYoung{"too_young"};
inline constexpr Status kNoRecentRates{"no_recent_rates"};
inline constexpr Status kImplausible{"implausible"};

inline constexpr double kYoungestCut = 25;

// In the order of R's `completion_methods`.
enum class CompletionMethod {
  kTrend,
  kLinear,
  kFreeze,
  kRelational,
  kGompertz
};

// Children per woman, with their sampling variance.
struct Children {
  double mean = 0;
  double variance = 0;
  Status status;
};

inline Children no_children(Status status) {
  return {kMissing, kMissing, status};
}

class CohortForecaster {
 public:
  CohortForecaster(const PeriodTable& table, CompletionMethod method,
                   const TrendConstants& constants, double end_age)
      : table_(table),
        method_(method),
        constants_(constants),
        end_age_(end_age) {}

  double rate(int cohort, int step) const {
    return table_.rate(table_.group_at(step), table_.period_at(cohort, step));
  }

  // Between two steps; NaN if a rate is missing.
  Children observed(int cohort, int from, int to) const {
    Children children;
    SumError error;
    for (int step = from; step < to; ++step) {
      if (std::isnan(rate(cohort, step))) {
        return no_children(kMissingRate);
      }
      const int age = table_.group_at(step);
      const int period = table_.period_at(cohort, step);
      children.mean += table_.stride() * rate(cohort, step);
      // Along a diagonal of periods, each cell is from another schedule.
      error.add(table_.stated_variance(age, period),
                table_.kind == TableKind::kCohorts
                    ? table_.shared_error(age, period)
                    : 0);
    }
    children.variance = std::pow(table_.stride(), 2) * error.variance();
    return children;
  }

  Children remaining(int cohort, int cut, int origin) {
    if (table_.age_at(cut) >= end_age_ - kAgeTolerance) {
      return {};
    }
    if (table_.age_at(cut) < kYoungestCut - kAgeTolerance) {
      return no_children(kTooYoung);
    }
    const std::vector<int> latest = latest_periods(
        origin, method_ == CompletionMethod::kRelational ? 0 : cut);
    if (method_ == CompletionMethod::kGompertz) {
      return by_curve(cohort, cut, origin, latest);
    }
    if (latest.empty()) {
      return no_children(kNoRecentRates);
    }
    if (method_ == CompletionMethod::kRelational) {
      return by_curve(cohort, cut, origin, latest);
    }
    if (method_ == CompletionMethod::kTrend) {
      return by_trend(cohort, cut, origin);
    }
    return by_line(cohort, cut, origin, latest);
  }

 private:
  // The last period in which each age from step `from` on was seen; empty if
  // one was not, lately.
  std::vector<int> latest_periods(int origin, int from) const {
    std::vector<int> latest(table_.ages, origin);
    for (int a = table_.group_at(from); a < table_.ages; ++a) {
      while (std::isnan(table_.rate(a, latest[a]))) {
        if (--latest[a] < origin - table_.periods_in(kStalestRate)) {
          return {};
        }
      }
    }
    return latest;
  }

  // Calls use(age group, years after the origin) for each step after the cut.
  template <typename Use>
  void each_step(int cohort, int cut, int origin, const Use& use) const {
    for (int step = cut; step < table_.steps(); ++step) {
      use(table_.group_at(step),
          (table_.period_at(cohort, step) - origin) * table_.step);
    }
  }

  Children by_trend(int cohort, int cut, int origin) {
    if (trends_.count(origin) == 0) {
      trends_[origin] = TrendEstimator(table_, origin, constants_).run();
    }
    const RateTrend& trend = trends_[origin];
    std::vector<double> years(table_.ages);     // at today's rate
    std::vector<double> leverage(table_.ages);  // of the slope
    each_step(cohort, cut, origin, [&](int a, double ahead) {
      const double run = damped_years(constants_.damping, ahead);
      const double worth = table_.stride() * std::exp(trend.slope[a] * run);
      years[a] += worth;
      leverage[a] += worth * run;
    });
    Children children;
    for (int a = 0; a < table_.ages; ++a) {
      children.mean += years[a] * trend.level[a];
      children.variance += trend.sampling[a].of(years[a], leverage[a]);
    }
    children.variance += trend.shock_variance * children.mean * children.mean;
    return children;
  }

  // Freezing is the line that starts where it ends.
  Children by_line(int cohort, int cut, int origin,
                   const std::vector<int>& latest) const {
    std::vector<int> start = latest;
    if (method_ == CompletionMethod::kLinear) {
      for (int a = 0; a < table_.ages; ++a) {
        start[a] = line_start(table_, a, latest[a]);
      }
    }
    std::vector<double> years(table_.ages);
    std::vector<double> changes(table_.ages);
    Children children;
    each_step(cohort, cut, origin, [&](int a, double ahead) {
      const double now = table_.rate(a, latest[a]);
      const double change = now - table_.rate(a, start[a]);
      const double times = line_repeats(table_, latest[a] - start[a], ahead);
      children.mean += table_.stride() * std::max(0.0, now + times * change);
      years[a] += table_.stride();
      changes[a] += table_.stride() * times;
    });
    for (int a = 0; a < table_.ages; ++a) {
      children.variance +=
          std::pow(years[a] + changes[a], 2) *
              table_.stated_variance(a, latest[a]) +
          std::pow(changes[a], 2) * table_.stated_variance(a, start[a]);
    }
    return children;
  }

  // Where a curve through a cohort's cumulated rates ends.
  struct CurveEnd {
    double total;
    Status status;
  };

  // The relational curve, K exp(-exp(-alpha - beta x)), is a Gompertz curve in
  // x, the gompit of the latest period's schedule.
  std::vector<double> curve_times(const std::vector<int>& latest) const {
    std::vector<double> ages(table_.steps());
    for (int step = 0; step < table_.steps(); ++step) {
      ages[step] = table_.age_at(step);
    }
    if (method_ == CompletionMethod::kGompertz) {
      for (double& age : ages) {
        age += table_.stride() - kGompertzOrigin;
      }
      return ages;
    }
    std::vector<double> rates(table_.steps());
    std::vector<double> widths(table_.steps(), table_.stride());
    for (int step = 0; step < table_.steps(); ++step) {
      rates[step] =
          table_.rate(table_.group_at(step), latest[table_.group_at(step)]);
    }
    Schedule standard;
    standard.age = ages;
    standard.width = widths;
    standard.rate = rates;
    return share_gompits(standard);
  }

  CurveEnd curve_end(const std::vector<double>& rates,
                     const std::vector<double>& times) const {
    GompertzPoints points;
    double children = 0;
    for (std::size_t step = 0; step < rates.size(); ++step) {
      children += table_.stride() * rates[step];
      if (std::isfinite(times[step])) {
        points.t.push_back(times[step]);
        points.y.push_back(children);
      }
    }
    const bool relational = method_ == CompletionMethod::kRelational;
    if (relational && points.size() == 2) {
      return {level_at_unit_beta(points), kOk};
    }
    const GompertzFit fit = fit_few_points(points);
    return {relational ? fit.curve.k() : fit.curve.cumulative(end_age_),
            fit.status};
  }

  Children by_curve(int cohort, int cut, int origin,
                    const std::vector<int>& latest) const {
    const Children so_far = observed(cohort, 0, cut);
    if (!so_far.status.ok()) {
      return so_far;
    }
    std::vector<double> rates(cut);
    for (int step = 0; step < cut; ++step) {
      rates[step] = rate(cohort, step);
    }
    const std::vector<double> times = curve_times(latest);
    const CurveEnd end = curve_end(rates, times);
    if (!end.status.ok()) {
      return no_children(end.status);
    }
    const double most = most_remaining(cohort, cut, origin, latest);
    if (!(end.total - so_far.mean <= most)) {
      return no_children(kImplausible);
    }
    // Each rate is lowered by its standard error in turn. What that does to the
    // total, beyond its part in the children so far, is the remainder's error.
    Children rest{std::max(end.total - so_far.mean, 0.0), 0, kOk};
    double variance = 0;
    for (int step = 0; step < cut; ++step) {
      const double se = std::sqrt(table_.stated_variance(
          table_.group_at(step), table_.period_at(cohort, step)));
      const double fall = std::min(se, rates[step] / 2);
      if (fall > 0) {
        rates[step] -= fall;
        const double moved = curve_end(rates, times).total - end.total;
        variance += std::pow(std::fmin(std::abs(moved) * se / fall, most), 2);
        rates[step] = rate(cohort, step);
      }
    }
    rest.variance = std::max(variance - so_far.variance, 0.0);
    if (method_ == CompletionMethod::kRelational) {
      rest.variance += by_line(cohort, cut, origin, latest).variance;
    }
    return rest;
  }

  // Two points cannot settle the spread, so it stays that of the standard.
  static double level_at_unit_beta(const GompertzPoints& points) {
    const double scale = std::log(points.y[1] / points.y[0]) /
                         (std::exp(-points.t[0]) - std::exp(-points.t[1]));
    return points.y[1] * std::exp(scale * std::exp(-points.t[1]));
  }

  // Three points leave nothing to fit, but a curve may pass through them.
  static GompertzFit fit_few_points(const GompertzPoints& points) {
    if (points.size() != 3 || points.y[0] <= 0) {
      return fit_gompertz(points);
    }
    return iterate_gompertz(
        points, double_log_start(points, 2 * points.y.back()), nullptr);
  }

  // A curve through the young ages can end ten children too high.
  double most_remaining(int cohort, int cut, int origin,
                        const std::vector<int>& latest) const {
    constexpr double kHighestRate = 0.35;  // averaged over the remaining ages
    if (latest.empty() || table_.age_at(table_.steps()) < end_age_) {
      return kHighestRate * (end_age_ - table_.age_at(cut)) + 0.5;
    }
    return 2 * by_line(cohort, cut, origin, latest).mean + 1;
  }

  const PeriodTable& table_;
  CompletionMethod method_;
  TrendConstants constants_;
  double end_age_;
  std::map<int, RateTrend> trends_;
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_FORECAST_COMPLETION_H_
