#ifndef FECUNDR_CORE_CURVE_SPLIT_SMOOTH_H_
#define FECUNDR_CORE_CURVE_SPLIT_SMOOTH_H_

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "../base/span.h"
#include "age_groups.h"
#include "root_curve.h"

namespace fecundr {

// The constants come from bench/graduation-tune.R.
inline const RootPrior& split_prior() {
  static const RootPrior prior(
      {-1.609, {1.672, 0.686, 0.705, 0.346, -0.059, -0.442, 0.449}},
      {0, {0.328, 0.122, 0.003, -0.027, 0.005, 0.032, -0.119}});
  return prior;
}

// The turns of a series that is taken to rise into its first value and fall
// after its last.
struct SeriesTurns {
  int peaks = 1;
  // The steepest step of the shallowest rise or fall between two turns: the
  // place to press on to iron out the least of the peaks.
  int weakest_step = -1;
};

inline SeriesTurns find_turns(Values series) {
  SeriesTurns turns;
  double shallowest = HUGE_VAL;
  double direction = 1;
  double depth = HUGE_VAL;
  double steepest = 0;
  int steepest_step = -1;
  const auto end_run = [&] {
    if (depth >= shallowest) {
      return;
    }
    shallowest = depth;
    turns.weakest_step = steepest_step;
  };
  for (int i = 0; i + 1 < series.size(); ++i) {
    const double step = series[i + 1] - series[i];
    // Ties must stay ties whatever the unit of the rates.
    if (std::abs(step) <= 1e-12 * series[i]) {
      continue;
    }
    if (step * direction < 0) {
      end_run();
      direction = -direction;
      depth = steepest = 0;
      if (direction > 0) {
        ++turns.peaks;
      }
    }
    depth += std::abs(step);
    if (std::abs(step) > steepest) {
      steepest = std::abs(step);
      steepest_step = i;
    }
  }
  if (direction > 0) {
    end_run();
  }
  return turns;
}

class SmoothSplit {
 public:
  explicit SmoothSplit(const RootPrior& prior = split_prior(), bool iron = true)
      : prior_(&prior), iron_(iron) {}

  // `exposure`, by single age, weights each group's mean. It may be empty.
  void operator()(const AgeGroups& groups, Values rate, Values exposure,
                  Output single) {
    if (groups.all_of_width(1)) {
      std::copy(rate.begin(), rate.end(), single.begin());
      return;
    }
    const auto [low, high] = std::minmax_element(rate.begin(), rate.end());
    const double top = *high;
    if (top == 0 || (*low == top && groups.size() > 1)) {
      std::fill(single.begin(), single.end(), top);
      return;
    }
    set_up(groups, rate, exposure, top);
    const bool solved = curve_.solve();
    scale_to_groups(groups, rate, single);
    if (solved && iron_) {
      iron(groups, rate, single);
    }
  }

 private:
  // A bump that the groups do not show is ironed out, unless that adds more
  // than this share to the curve's roughness: then the groups do imply it.
  static constexpr double kIroningLimit = 0.5;
  static constexpr int kMaxPresses = 16;
  static constexpr double kPressedStep = 1e-4;
  static constexpr int kClosingAge = 50;

  // The mean that the curve is drawn through, as a share of the top rate. A
  // root near zero would drag the neighbouring ages down with it, so a very
  // low group is drawn higher and scaled down afterwards. An empty one says
  // only that births were too few to be seen, and is given a usual ratio.
  static double drawn_mean(Values rate, int j, double top) {
    const double before = j > 0 ? rate[j - 1] / top : 0;
    const double after = j + 1 < rate.size() ? rate[j + 1] / top : 0;
    const double least_ratio = rate[j] == 0 ? 0.01 : 0.001;
    return std::max({rate[j] / top, least_ratio * std::max(before, after),
                     0.15 * std::min(before, after), 1e-6});
  }

  void set_up(const AgeGroups& groups, Values rate, Values exposure,
              double top) {
    const int ages = groups.ages();
    // Rates that stop at 50 are taken to be dying away, as women's are.
    const bool closes = groups.first_age() + ages == kClosingAge;
    curve_.reset(*prior_, groups.first_age(), closes ? ages + 5 : ages);
    double mean = 0;
    for (int j = 0; j < groups.size(); ++j) {
      mean = drawn_mean(rate, j, top);
      require_mean(groups.from(j), groups.years(j), mean,
                   exposure.slice(groups.from(j), groups.to(j)));
    }
    const int last = groups.size() - 1;
    if (closes) {
      require_mean(ages, 5, closing_ratio(groups.years(last)) * mean);
    }
  }

  // The usual rate at 50-54, as a share of that in the years just before.
  static double closing_ratio(int years) {
    return 0.06 * std::min(std::pow(5.0 / years, 3), 8.0);
  }

  void require_mean(int from, int years, double mean, Values exposure = {}) {
    const double total = std::accumulate(exposure.begin(), exposure.end(), 0.0);
    for (int i = 0; i < years; ++i) {
      share_[from + i] = total > 0 ? exposure[i] / total : 1.0 / years;
    }
    std::fill_n(&curve_.root()[from], years, std::pow(mean, 0.2));
    curve_.require_sum(from, Values(&share_[from], years), mean);
  }

  // Makes the totals exact, whatever the solver's tolerance.
  void scale_to_groups(const AgeGroups& groups, Values rate,
                       Output single) const {
    for (int j = 0; j < groups.size(); ++j) {
      double mean = 0;
      for (int a = groups.from(j); a < groups.to(j); ++a) {
        mean += share_[a] * curve_.rate(a);
      }
      for (int a = groups.from(j); a < groups.to(j); ++a) {
        single[a] = rate[j] * (curve_.rate(a) / mean);
      }
    }
  }

  // Presses on one step at a time, and keeps each curve that has fewer peaks.
  void iron(const AgeGroups& groups, Values rate, Output single) {
    const int allowed = find_turns(rate).peaks;
    const double limit = (1 + kIroningLimit) * curve_.roughness();
    const Output trial(trial_.data(), single.size());
    SeriesTurns turns = find_turns(single);
    int kept = turns.peaks;
    for (int press = 0; press < kMaxPresses && kept > allowed; ++press) {
      const int a = turns.weakest_step;
      const bool rises = curve_.root()[a + 1] > curve_.root()[a];
      curve_.require_step(a, rises ? -kPressedStep : kPressedStep);
      if (!curve_.solve() || curve_.roughness() > limit) {
        return;
      }
      scale_to_groups(groups, rate, trial);
      turns = find_turns(trial);
      if (turns.peaks < kept) {
        kept = turns.peaks;
        std::copy(trial.begin(), trial.end(), single.begin());
      }
    }
  }

  const RootPrior* prior_;
  bool iron_;
  RootCurve curve_;
  std::array<double, kRootAges> share_{};
  std::array<double, kRootAges> trial_{};
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_CURVE_SPLIT_SMOOTH_H_
