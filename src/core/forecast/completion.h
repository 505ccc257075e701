#ifndef FECUNDR_CORE_FORECAST_COMPLETION_H_
#define FECUNDR_CORE_FORECAST_COMPLETION_H_

// The children that a truncated cohort has still to bear, by five methods. A
// cohort is named by the period of its first step, and is `cut` after that many
// steps. No method sees a period later than the cohort's last.

#include <algorithm>
#include <cmath>
#include <map>
#include <vector>

#include "../curve/gompertz.h"
#include "../curve/relational.h"
#include "rate_trend.h"

namespace fecundr {

inline constexpr Status kMissingFirstAges{"missing_first_ages"};
inline constexpr Status kTooYoung{"too_young"};
inline constexpr Status kNoRecentRates{"no_recent_rates"};
inline constexpr Status kImplausible{"implausible"};

inline constexpr double kYoungestCut = 25;
inline constexpr double kStalestRate = 10;  // years before the origin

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
    return table_.rate(table_.group_at(step), cohort + step);
  }

  // Between two steps; NaN if a rate is missing.
  Children observed(int cohort, int from, int to) const {
    Children children;
    for (int step = from; step < to; ++step) {
      if (std::isnan(rate(cohort, step))) {
        return no_children(kMissingRate);
      }
      children.mean += table_.step * rate(cohort, step);
      children.variance +=
          table_.step * table_.step *
          stated_variance(table_.group_at(step), cohort + step);
    }
    return children;
  }

  Children remaining(int cohort, int cut) {
    if (table_.age_at(cut) >= end_age_ - kAgeTolerance) {
      return {};
    }
    if (table_.age_at(cut) < kYoungestCut - kAgeTolerance) {
      return no_children(kTooYoung);
    }
    const int origin = cohort + cut - 1;
    const std::vector<int> latest = latest_periods(origin);
    if (method_ == CompletionMethod::kGompertz) {
      return by_gompertz(cohort, cut, latest);
    }
    if (latest.empty()) {
      return no_children(kNoRecentRates);
    }
    if (method_ == CompletionMethod::kRelational) {
      return by_relational(cohort, cut, latest);
    }
    if (method_ == CompletionMethod::kTrend) {
      return by_trend(origin, cut);
    }
    return by_line(cut, latest, method_ == CompletionMethod::kLinear ? 5 : 0);
  }

 private:
  double stated_variance(int age, int period) const {
    const double variance = table_.variance(age, period);
    return std::isnan(variance) ? 0 : variance;
  }

  // The last period in which each age was seen; empty if one was not, lately.
  std::vector<int> latest_periods(int origin) const {
    std::vector<int> latest(table_.ages, origin);
    for (int a = 0; a < table_.ages; ++a) {
      while (std::isnan(table_.rate(a, latest[a]))) {
        if (--latest[a] < origin - table_.periods_in(kStalestRate)) {
          return {};
        }
      }
    }
    return latest;
  }

  // Calls use(age group, years ahead) for each step after the cut.
  template <typename Use>
  void each_step(int cut, const Use& use) const {
    for (int step = cut; step < table_.steps(); ++step) {
      use(table_.group_at(step), (step - cut + 1) * table_.step);
    }
  }

  Children by_trend(int origin, int cut) {
    if (trends_.count(origin) == 0) {
      trends_[origin] = TrendEstimator(table_, constants_).run(origin);
    }
    const RateTrend& trend = trends_[origin];
    std::vector<double> years(table_.ages);     // at today's rate
    std::vector<double> leverage(table_.ages);  // of the slope
    each_step(cut, [&](int a, double ahead) {
      const double run = damped_years(constants_.damping, ahead);
      const double worth = table_.step * std::exp(trend.slope[a] * run);
      years[a] += worth;
      leverage[a] += worth * run;
    });
    Children children;
    for (int a = 0; a < table_.ages; ++a) {
      children.mean += years[a] * trend.level[a];
      children.variance += trend.sampling[a].of(years[a], leverage[a]);
    }
    return children;
  }

  // Each age's change over the last four years runs on for `run` years. An age
  // that was not seen four years earlier stays where it is.
  Children by_line(int cut, const std::vector<int>& latest, double run) const {
    const int lag = std::max(1, table_.periods_in(4));
    std::vector<double> years(table_.ages);
    std::vector<double> changes(table_.ages);
    Children children;
    each_step(cut, [&](int a, double ahead) {
      const double now = table_.rate(a, latest[a]);
      const double change = now - table_.rate(a, latest[a] - lag);
      years[a] += table_.step;
      if (std::isnan(change)) {
        children.mean += table_.step * now;
        return;
      }
      const double times = std::min(ahead, run) / (lag * table_.step);
      children.mean += table_.step * std::max(0.0, now + times * change);
      changes[a] += table_.step * times;
    });
    for (int a = 0; a < table_.ages; ++a) {
      children.variance +=
          std::pow(years[a] + changes[a], 2) * stated_variance(a, latest[a]);
      if (changes[a] > 0) {
        children.variance +=
            changes[a] * changes[a] * stated_variance(a, latest[a] - lag);
      }
    }
    return children;
  }

  Children by_gompertz(int cohort, int cut,
                       const std::vector<int>& latest) const {
    std::vector<double> times(cut);
    for (int step = 0; step < cut; ++step) {
      times[step] = table_.age_at(step + 1) - kGompertzOrigin;
    }
    const GompertzFit fit = fit_few_points(cumulated(cohort, cut, times));
    return guarded(cohort, cut, latest, fit.curve.cumulative(end_age_),
                   fit.status);
  }

  // K exp(-exp(-alpha - beta x)) is a Gompertz curve in x, the gompit of the
  // latest period's schedule.
  Children by_relational(int cohort, int cut,
                         const std::vector<int>& latest) const {
    std::vector<double> ages(table_.steps());
    std::vector<double> rates(table_.steps());
    std::vector<double> widths(table_.steps(), table_.step);
    for (int step = 0; step < table_.steps(); ++step) {
      ages[step] = table_.age_at(step);
      rates[step] =
          table_.rate(table_.group_at(step), latest[table_.group_at(step)]);
    }
    Schedule standard;
    standard.age = ages;
    standard.width = widths;
    standard.rate = rates;
    const GompertzPoints points =
        cumulated(cohort, cut, share_gompits(standard));
    if (points.size() == 2) {
      return guarded(cohort, cut, latest, level_at_unit_beta(points), kOk);
    }
    const GompertzFit fit = fit_few_points(points);
    return guarded(cohort, cut, latest, fit.curve.k(), fit.status);
  }

  GompertzPoints cumulated(int cohort, int cut,
                           const std::vector<double>& times) const {
    GompertzPoints points;
    double children = 0;
    for (int step = 0; step < cut; ++step) {
      children += table_.step * rate(cohort, step);
      if (std::isfinite(times[step])) {
        points.t.push_back(times[step]);
        points.y.push_back(children);
      }
    }
    return points;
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
  Children guarded(int cohort, int cut, const std::vector<int>& latest,
                   double total, Status status) const {
    constexpr double kHighestRate = 0.35;  // averaged over the remaining ages
    const Children so_far = observed(cohort, 0, cut);
    if (std::isnan(so_far.mean)) {
      return so_far;
    }
    if (!status.ok()) {
      return no_children(status);
    }
    double most = kHighestRate * (end_age_ - table_.age_at(cut)) + 0.5;
    if (!latest.empty() && table_.age_at(table_.steps()) >= end_age_) {
      most = 2 * by_line(cut, latest, 0).mean + 1;
    }
    const double rest = total - so_far.mean;
    if (!(rest <= most)) {
      return no_children(kImplausible);
    }
    const double ratio = std::max(rest, 0.0) / so_far.mean;
    return {std::max(rest, 0.0), ratio * ratio * so_far.variance, kOk};
  }

  const PeriodTable& table_;
  CompletionMethod method_;
  TrendConstants constants_;
  double end_age_;
  std::map<int, RateTrend> trends_;
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_FORECAST_COMPLETION_H_
