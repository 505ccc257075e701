#ifndef FECUNDR_CORE_REPRODUCTION_MARRIAGE_SHOCK_H_
#define FECUNDR_CORE_REPRODUCTION_MARRIAGE_SHOCK_H_

// Pollard's experiment: the proportions married change while the fertility of
// marriages does not.

#include <algorithm>
#include <cmath>
#include <vector>

#include "renewal.h"

namespace fecundr {

// How far the proportions married have moved: the mean over a calendar year,
// and the change during it.
struct ShockLevel {
  double mean;
  double change;
};

struct ShockPath {
  double change_years;
  double hold_years;  // infinite for a permanent change
  bool rise;

  ShockLevel at(int year) const {
    const ShockLevel out = ramp(year);
    const ShockLevel back = ramp(year - hold_years - change_years);
    const ShockLevel level{out.mean - back.mean, out.change - back.change};
    return rise ? level : ShockLevel{1.0 - level.mean, -level.change};
  }

 private:
  // Half a cosine wave from 0 to 1, over the year that starts at `time`.
  ShockLevel ramp(double time) const {
    const double from = std::clamp(time, 0.0, change_years);
    const double to = std::clamp(time + 1.0, 0.0, change_years);
    const double speed = kHalfTurn / change_years;
    const double during =
        0.5 * (to - from) -
        0.5 * (std::sin(speed * to) - std::sin(speed * from)) / speed;
    return {during + std::clamp(time + 1.0 - change_years, 0.0, 1.0),
            0.5 * (std::cos(speed * from) - std::cos(speed * to))};
  }
};

// Brides of one age group. They marry at a + b mean + c change per girl born.
struct Brides {
  double a;
  double b;
  double c;
  Values fertility;  // births per marriage, by duration
  Lags cohorts;      // their shares by years since birth

  double settled(const ShockLevel& level) const { return a + b * level.mean; }
  double marrying(const ShockLevel& level) const {
    return settled(level) + c * level.change;
  }
};

struct ShockYear {
  double marriages = 0.0;
  double births = 0.0;
  double net_rate = 0.0;
  double karmel = 0.0;
  double clark_dyne = 0.0;
};

class MarriageShock {
 public:
  // `girls` is the girls born for each birth within marriage.
  MarriageShock(const std::vector<Brides>& brides, ShockPath path, double girls,
                bool second_generation)
      : brides_(brides),
        path_(path),
        girls_(girls),
        second_generation_(second_generation) {
    for (const Brides& group : brides) {
      durations_ = std::max(durations_, group.fertility.size());
    }
    for (int year = -durations_; year < year_; ++year) {
      marry(year);
    }
  }

  // The next year's measures, starting with year -1.
  ShockYear next() {
    marry(year_);
    const ShockLevel level = path_.at(year_);
    ShockYear result;
    double settled = 0.0;
    double per_marriage = 0.0;
    for (int duration = 0; duration < durations_; ++duration) {
      const std::vector<Marriages>& cohort = *(history_.rbegin() + duration);
      double marriages = 0.0;
      double births = 0.0;
      for (size_t y = 0; y < brides_.size(); ++y) {
        const Values fertility = brides_[y].fertility;
        const double rate =
            duration < fertility.size() ? fertility[duration] : 0.0;
        marriages += cohort[y].actual;
        births += cohort[y].actual * rate;
        result.net_rate += girls_ * cohort[y].per_girl * rate;
        result.clark_dyne += girls_ * brides_[y].settled(level) * rate;
      }
      result.births += births;
      per_marriage += births / marriages;
    }
    for (size_t y = 0; y < brides_.size(); ++y) {
      settled += brides_[y].settled(level);
      result.marriages += history_.back()[y].actual;
    }
    result.karmel = girls_ * settled * per_marriage;
    if (year_++ >= 0) {
      born_.push_back(second_generation_ ? girls_ * result.births : 1.0);
    }
    return result;
  }

 private:
  struct Marriages {
    double per_girl;
    double actual;  // allowing for the size of the brides' birth cohorts
  };

  void marry(int year) {
    const ShockLevel level = path_.at(year);
    std::vector<Marriages>& marriages = history_.emplace_back();
    for (const Brides& group : brides_) {
      double size = 0.0;
      for (int lag = 0; lag < static_cast<int>(group.cohorts.size()); ++lag) {
        const int born = year - std::max(lag, 1);
        size += group.cohorts[lag] * (born < 0 ? 1.0 : born_[born]);
      }
      const double per_girl = group.marrying(level);
      marriages.push_back({per_girl, per_girl * size});
    }
  }

  std::vector<Brides> brides_;
  ShockPath path_;
  double girls_;
  bool second_generation_;
  int durations_ = 1;
  int year_ = -1;
  std::vector<std::vector<Marriages>> history_;  // by year, then by age
  std::vector<double> born_;                     // girls, from year 0
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_REPRODUCTION_MARRIAGE_SHOCK_H_
