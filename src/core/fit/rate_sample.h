#ifndef FECUNDR_CORE_FIT_RATE_SAMPLE_H_
#define FECUNDR_CORE_FIT_RATE_SAMPLE_H_

// The rows of a schedule that a model of its rates is fitted to, and how well
// the model does on them.

#include <algorithm>
#include <cmath>
#include <vector>

#include "../base/columns.h"
#include "../base/gamma_functions.h"

namespace fecundr {

struct RateGoodness {
  double sse = 0.0;
  double deviance = kMissing;
  double aic = kMissing;
  double bic = kMissing;
};

struct RateSample {
  bool poisson;
  std::vector<int> rows;
  std::vector<double> age, width, rate, births, exposure, se;

  // `used` marks the rows that may be fitted; empty means all.
  RateSample(const Schedule& all, Span<const int> used, bool by_likelihood)
      : poisson(by_likelihood) {
    for (int i = 0; i < all.size(); ++i) {
      const bool counted =
          !poisson || (all.exposure[i] > 0.0 && !std::isnan(all.births[i]));
      if ((used.empty() || used[i] != 0) && counted &&
          !std::isnan(all.rate[i])) {
        add(all, i);
      }
    }
    if (se.size() != rows.size()) {
      se.clear();
    }
  }

  int size() const { return static_cast<int>(rows.size()); }

  Schedule schedule() const {
    return {age, width, rate, {}, {}, births, exposure, se};
  }

  Status status(int terms) const {
    if (size() <= terms) {
      return kTooFewPoints;
    }
    return *std::max_element(rate.begin(), rate.end()) > 0.0 ? kOk : kNoBirths;
  }

  // `fitted` follows the rows of the whole schedule. The criteria are those of
  // R's nls() and glm().
  RateGoodness goodness(const Schedule& all, Values fitted, int terms) const {
    RateGoodness result;
    for (const int row : rows) {
      result.sse += std::pow(all.rate[row] - fitted[row], 2);
    }
    const double n = size();
    double misfit =
        n * (1.0 + std::log(2.0 * kRootPi * kRootPi * result.sse / n));
    if (poisson) {
      result.deviance = misfit = 0.0;
      for (int i = 0; i < size(); ++i) {
        const double loss = surprise(births[i], exposure[i] * fitted[rows[i]]);
        result.deviance += 2.0 * (loss - surprise(births[i], births[i]));
        misfit += 2.0 * (loss + log_gamma(births[i] + 1.0).value);
      }
    }
    const int free = poisson ? terms : terms + 1;
    result.aic = misfit + 2.0 * free;
    result.bic = misfit + std::log(n) * free;
    return result;
  }

 private:
  // The part of a count's negative log likelihood that depends on its mean.
  static double surprise(double count, double expected) {
    return count > 0.0 ? expected - count * std::log(expected) : expected;
  }

  void add(const Schedule& all, int i) {
    rows.push_back(i);
    age.push_back(all.age[i]);
    width.push_back(all.width[i]);
    rate.push_back(poisson ? all.births[i] / all.exposure[i] : all.rate[i]);
    if (poisson) {
      births.push_back(all.births[i]);
      exposure.push_back(all.exposure[i]);
    } else if (std::isfinite(all.rate_variance(i))) {
      se.push_back(std::sqrt(all.rate_variance(i)));
    }
  }
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_FIT_RATE_SAMPLE_H_
