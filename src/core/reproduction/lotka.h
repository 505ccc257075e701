#ifndef FECUNDR_CORE_REPRODUCTION_LOTKA_H_
#define FECUNDR_CORE_REPRODUCTION_LOTKA_H_

// Net fertility, and the growth rate that it implies for one sex or for two.

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <vector>

#include "../mortality/life_table.h"

namespace fecundr {

inline constexpr Status kNoQuadraticRoot{"no_real_root"};
inline constexpr Status kOverflow{"overflow"};
inline constexpr Status kNoSurvivors{"no_survivors"};

// Births in an age interval, per person born.
struct NetBirths {
  double age;
  double width;
  double births;

  double midpoint() const { return age + 0.5 * width; }
};

// Youngest first, and only the intervals that have births.
using NetFertility = std::vector<NetBirths>;

// The parents of one sex. `share` is the part of their births that counts:
// one value, or one for each interval.
struct Parents {
  Schedule schedule;
  Values share;
  LifeTable life;

  double rate(int i) const {
    return schedule.rate[i] * share[share.size() == 1 ? 0 : i];
  }

  // Calls visit(from, to, rate) for the fertile ages within a range.
  template <typename Visit>
  void for_each_rate(double from, double to, const Visit& visit) const {
    for (int i = 0; i < schedule.size(); ++i) {
      const double start = std::max(from, schedule.age[i]);
      const double stop = std::min(to, schedule.end(i));
      if (schedule.rate[i] > 0.0 && stop > start + kAgeTolerance) {
        visit(start, stop, rate(i));
      }
    }
  }

  // Person-years in interval i. A schedule's own mortality needs no search.
  double years_lived(int i) const {
    return life.age.data() == schedule.age.data()
               ? life.lived[i]
               : life.years_lived(schedule.age[i], schedule.end(i));
  }

  double gross_rate() const {
    double total = 0.0;
    for (int i = 0; i < schedule.size(); ++i) {
      total += schedule.rate[i] > 0.0 ? rate(i) * schedule.width[i] : 0.0;
    }
    return total;
  }
};

// `partial` takes fertility as zero outside the ages observed.
inline Status net_fertility(const Parents& parents, bool partial,
                            NetFertility& net) {
  net.clear();
  const Schedule& schedule = parents.schedule;
  const Status status = completeness(schedule, known_range(schedule.rate));
  if (!status.ok() && !(partial && status == kPartialAges)) {
    return status;
  }
  bool fertile = false;
  for (int i = 0; i < schedule.size(); ++i) {
    if (schedule.rate[i] > 0.0) {
      fertile = true;
      const double births = parents.rate(i) * parents.years_lived(i);
      if (std::isnan(births)) {
        return kAgesNotCovered;
      }
      if (births > 0.0) {
        net.push_back({schedule.age[i], schedule.width[i], births});
      }
    }
  }
  if (net.empty()) {
    return fertile ? kNoSurvivors : kNoBirths;
  }
  return kOk;
}

inline double net_total(const NetFertility& net) {
  double total = 0.0;
  for (const NetBirths& cell : net) {
    total += cell.births;
  }
  return total;
}

// Of net births weighted by exp(-rate * age). Over successive generations all
// three add.
struct NetMoments {
  double log_total = 0.0;
  double mean = 0.0;
  double variance = 0.0;
};

inline NetMoments net_moments(const NetFertility& net, double rate = 0.0) {
  // Starting from the end with the largest weight, nothing can overflow, and
  // evenly spaced ages need a single exponential.
  const auto size = static_cast<int>(net.size());
  const bool forward = rate >= 0.0;
  const double origin = net[forward ? 0 : size - 1].midpoint();
  double total = 0.0;
  double first = 0.0;
  double second = 0.0;
  double weight = 1.0;
  double factor = 1.0;
  double step = 0.0;
  double before = 0.0;
  for (int i = 0; i < size; ++i) {
    const NetBirths& cell = net[forward ? i : size - 1 - i];
    const double x = cell.midpoint() - origin;
    if (rate != 0.0 && x - before != step) {
      step = x - before;
      factor = std::exp(-rate * step);
    }
    before = x;
    weight *= factor;
    const double births = cell.births * weight;
    total += births;
    first += births * x;
    second += births * x * x;
  }
  const double mean = first / total;
  return {std::log(total) - rate * origin, origin + mean,
          std::max(second / total - mean * mean, 0.0)};
}

// One sex's net fertility; or daughters to fathers, then sons to mothers.
using Generations = std::initializer_list<const NetFertility*>;

inline NetMoments net_moments(Generations generations, double rate = 0.0) {
  NetMoments sum;
  for (const NetFertility* net : generations) {
    const NetMoments moments = net_moments(*net, rate);
    sum.log_total += moments.log_total;
    sum.mean += moments.mean;
    sum.variance += moments.variance;
  }
  return sum;
}

struct Growth {
  Status status;
  double rate = kMissing;
  // Of parents in the stable population. Only exact_growth() finds it.
  double mean_age = kMissing;
};

inline constexpr int kMostGrowthSteps = 200;

// Dublin and Lotka's. This form picks the meaningful root, and loses no digits
// near replacement.
inline Growth quadratic_growth(const NetMoments& moments) {
  const double discriminant =
      moments.mean * moments.mean - 2.0 * moments.variance * moments.log_total;
  if (discriminant < 0.0) {
    return {kNoQuadraticRoot};
  }
  return {kOk,
          2.0 * moments.log_total / (moments.mean + std::sqrt(discriminant))};
}

// The log of Lotka's sum is convex and falling, so Newton's steps converge from
// anywhere. Close in, the quadratic is the better step: it triples the digits.
// `at` holds the moments at a rate of 0.
inline Growth exact_growth(Generations generations, NetMoments at) {
  double rate = 0.0;
  for (int i = 0; i < kMostGrowthSteps; ++i) {
    const bool close =
        std::abs(at.log_total) * at.variance < 0.25 * at.mean * at.mean;
    const double step =
        close ? quadratic_growth(at).rate : at.log_total / at.mean;
    rate += step;
    if (std::abs(step) < 1e-6) {
      return {kOk, rate, at.mean - at.variance * step};
    }
    at = net_moments(generations, rate);
  }
  return {kNotConverged};
}

inline Growth exact_growth(Generations generations) {
  return exact_growth(generations, net_moments(generations));
}

// Each generation is a gamma curve with its own mean and variance.
inline Growth wicksell_growth(Generations generations) {
  std::vector<NetMoments> curves;
  double lowest = -kInfinity;  // where a curve's transform diverges
  for (const NetFertility* net : generations) {
    curves.push_back(net_moments(*net));
    lowest = std::max(lowest, -curves.back().mean / curves.back().variance);
  }
  double rate = 0.0;
  for (int i = 0; i < kMostGrowthSteps; ++i) {
    double excess = 0.0;
    double slope = 0.0;
    for (const NetMoments& curve : curves) {
      const double scale = curve.variance / curve.mean;
      excess +=
          curve.log_total -
          curve.mean * (scale > 0.0 ? std::log1p(rate * scale) / scale : rate);
      slope += curve.mean / (1.0 + rate * scale);
    }
    const double step = std::max(excess / slope, 0.5 * (lowest - rate));
    rate += step;
    if (std::abs(step) <= 1e-13 * std::max(1.0, std::abs(rate))) {
      return {kOk, rate};
    }
  }
  return {kNotConverged};
}

// The characteristic equation of a Leslie matrix is Lotka's, with half of each
// interval's births at either end of it.
inline NetFertility at_interval_ends(const NetFertility& net) {
  NetFertility ends;
  for (const NetBirths& cell : net) {
    ends.push_back({cell.age, 0.0, 0.5 * cell.births});
    ends.push_back({cell.age + cell.width, 0.0, 0.5 * cell.births});
  }
  return ends;
}

// In the order of R's `reproduction_methods`.
enum class GrowthMethod { kExact, kQuadratic, kWicksell, kLeslie };

inline Growth intrinsic_growth(Generations generations, GrowthMethod method) {
  switch (method) {
    case GrowthMethod::kQuadratic:
      return quadratic_growth(net_moments(generations));
    case GrowthMethod::kWicksell:
      return wicksell_growth(generations);
    case GrowthMethod::kLeslie: {  // defined for one sex
      const NetFertility ends = at_interval_ends(**generations.begin());
      return exact_growth({&ends});
    }
    default:
      return exact_growth(generations);
  }
}

// The time in which the population grows by the net rate; at replacement, its
// limit.
inline double generation_length(const NetMoments& moments, double rate) {
  return std::abs(moments.log_total) < 1e-7
             ? moments.mean - 0.5 * moments.variance * rate
             : moments.log_total / rate;
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_REPRODUCTION_LOTKA_H_
