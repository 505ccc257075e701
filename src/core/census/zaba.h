#ifndef FECUNDR_CORE_CENSUS_ZABA_H_
#define FECUNDR_CORE_CENSUS_ZABA_H_

// The relational Gompertz model fitted to Zaba's ratios of neighbouring groups.

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include "../base/line.h"
#include "../curve/relational.h"
#include "pf_ratio.h"

namespace fecundr {

inline constexpr int kZabaPoints = kCensusGroups - 1;
inline constexpr Status kUnusablePoint{"unusable_point"};
inline constexpr Status kFallingLine{"falling_line"};

// The standard's side of one kind of point: F for rates, or P for parities.
struct ZabaScale {
  CensusColumn gompits;
  std::array<double, kZabaPoints> e{}, g{};
  double c = 0.0;

  explicit ZabaScale(const CensusColumn& standard) : gompits(standard) {
    for (int i = 0; i < kZabaPoints; ++i) {
      const double u = gompits[i];
      const double v = gompits[i + 1];
      const double d = std::exp(-u) - std::exp(-v);
      g[i] = (u * std::exp(-u) - v * std::exp(-v)) / d;
      e[i] = -std::log(d) - g[i];
      if (i < 3) {
        c += std::pow((v - u) / d, 2) * std::exp(-u - v) / 3.0;
      }
    }
  }
};

// One kind of point in one schedule. y is z - e, or NaN where the ratio has no
// gompit.
struct ZabaSeries {
  const ZabaScale& scale;
  CensusColumn children;
  std::array<double, kZabaPoints> y{};

  ZabaSeries(const ZabaScale& standard, const CensusColumn& observed)
      : scale(standard), children(observed) {
    for (int i = 0; i < kZabaPoints; ++i) {
      const double ratio = children[i] / children[i + 1];
      y[i] = ratio > 0.0 && ratio < 1.0 ? gompit(ratio) - scale.e[i] : kMissing;
    }
  }
};

// A set of points, with bit i for the pair that starts in group i.
using ZabaSet = int;

inline bool zaba_has(ZabaSet set, int point) { return (set >> point & 1) != 0; }

struct ZabaFit {
  ZabaSet f_set = 0;
  ZabaSet p_set = 0;
  int points = 0;
  Line line{kMissing, kMissing};  // of z - e on g
  double alpha = kMissing;
  double total = kMissing;
  double rmse = kMissing;
  Status status;
};

inline double zaba_level(const ZabaSeries& series, ZabaSet set,
                         const Line& model) {
  double sum = 0.0;
  int count = 0;
  for (int i = 0; i < kZabaPoints; ++i) {
    if (zaba_has(set, i)) {
      sum +=
          series.children[i] / inverse_gompit(model(series.scale.gompits[i]));
      ++count;
    }
  }
  return sum / count;
}

inline ZabaFit fit_zaba(const ZabaSeries& f, ZabaSet f_set, const ZabaSeries& p,
                        ZabaSet p_set) {
  ZabaFit fit;
  fit.f_set = f_set;
  fit.p_set = p_set;
  std::array<double, 2 * std::size_t{kZabaPoints}> x{}, y{};
  for (int j = 0; j < 2 * kZabaPoints; ++j) {
    const bool rates = j < kZabaPoints;
    const int i = j % kZabaPoints;
    if (zaba_has(rates ? f_set : p_set, i)) {
      x[fit.points] = (rates ? f : p).scale.g[i];
      y[fit.points++] = (rates ? f : p).y[i];
    }
  }
  fit.line = fit_line({x.data(), fit.points}, {y.data(), fit.points});
  const double beta = fit.line.slope;
  if (!(beta > 0.0)) {
    fit.status = std::isnan(beta) ? kUnusablePoint : kFallingLine;
    return fit;
  }
  double squares = 0.0;
  for (int j = 0; j < fit.points; ++j) {
    squares += std::pow(y[j] - fit.line(x[j]), 2);
  }
  fit.rmse = std::sqrt(squares / fit.points);
  const double c =
      0.5 * ((f_set != 0 ? f : p).scale.c + (p_set != 0 ? p : f).scale.c);
  fit.alpha = fit.line.intercept - 0.5 * c * (beta - 1.0) * (beta - 1.0);
  const Line model{fit.alpha, beta};
  fit.total =
      p_set != 0 ? zaba_level(p, p_set, model) : zaba_level(f, f_set, model);
  if (!std::isfinite(fit.total)) {
    fit.status = kNoFiniteOptimum;
  }
  return fit;
}

// The fits of every pairing of the sets, less those that fail.
struct ZabaChoices {
  std::vector<ZabaFit> fits;
  Status failure;
  double limit = kInfinity;

  ZabaChoices(const ZabaSeries& f, Span<const int> f_sets, const ZabaSeries& p,
              Span<const int> p_sets) {
    constexpr double kCloseFit = 0.05;
    constexpr double kNearBest = 1.5;
    for (const ZabaSet f_set : f_sets) {
      for (const ZabaSet p_set : p_sets) {
        const ZabaFit fit = fit_zaba(f, f_set, p, p_set);
        if (fit.status.ok()) {
          fits.push_back(fit);
          limit = std::min(limit, std::max(kCloseFit, kNearBest * fit.rmse));
        } else if (failure.ok()) {
          failure = fit.status;
        }
      }
    }
  }

  bool is_reasonable(const ZabaFit& fit) const { return fit.rmse <= limit; }

  // The least and the greatest; NaN if no choice could be fitted.
  std::pair<double, double> reasonable_totals() const {
    std::pair<double, double> range{kMissing, kMissing};
    for (const ZabaFit& fit : fits) {
      if (is_reasonable(fit)) {
        range = {std::fmin(range.first, fit.total),
                 std::fmax(range.second, fit.total)};
      }
    }
    return range;
  }

  // The reasonable choice with most points, and among those the closest fit.
  ZabaFit best() const {
    ZabaFit best;
    best.status = failure;
    for (const ZabaFit& fit : fits) {
      if (is_reasonable(fit) &&
          (fit.points > best.points ||
           (fit.points == best.points && fit.rmse < best.rmse))) {
        best = fit;
      }
    }
    return best;
  }
};

// Reported fertility up to the end of each census group, the first of which is
// row `first`. Younger rows add their births where they are known.
inline CensusColumn zaba_cumulated(const Schedule& schedule, int first) {
  CensusColumn cumulated{};
  double sum = 0.0;
  for (int i = 0; i < first + kCensusGroups; ++i) {
    if (i >= first) {
      cumulated[i - first] = sum += schedule.children(i);
    } else if (!std::isnan(schedule.rate[i])) {
      sum += schedule.children(i);
    }
  }
  return cumulated;
}

// The standard that all schedules of a batch share.
struct ZabaMethod {
  ZabaScale f_scale, p_scale;

  ZabaMethod(const Standard& standard, Values parities, double shift)
      : f_scale(each_group([&](int i) {
          return standard(kFirstFertileAge + 5.0 * (i + 1) - shift);
        })),
        p_scale(each_group([&](int i) { return gompit(parities[i]); })) {}

  ZabaSeries f(const Schedule& schedule, int first) const {
    return {f_scale, zaba_cumulated(schedule, first)};
  }
  ZabaSeries p(const Schedule& schedule, int first) const {
    return {p_scale,
            each_group([&](int i) { return schedule.parity[first + i]; })};
  }

 private:
  template <typename Value>
  static CensusColumn each_group(const Value& value) {
    CensusColumn column{};
    for (int i = 0; i < kCensusGroups; ++i) {
      column[i] = value(i);
    }
    return column;
  }
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_CENSUS_ZABA_H_
