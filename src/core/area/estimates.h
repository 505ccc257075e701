#ifndef FECUNDR_CORE_AREA_ESTIMATES_H_
#define FECUNDR_CORE_AREA_ESTIMATES_H_

// Each area's rates and their covariance, from a pool that has converged.

#include <algorithm>
#include <cmath>
#include <vector>

#include "pool.h"

namespace fecundr {

// Splines cannot follow each single age's own irregularity, which a large area
// does show. Its relative variance comes from the residuals' excess over
// Poisson noise.
inline double age_irregularity(const AreaPool& pool) {
  // A spread of 3%, which only sets the weights of large cells against small.
  constexpr double kUsual = 0.001;
  double excess = 0.0;
  double room = 0.0;
  AreaState state;
  for (int i = 0; pool.shape().smooth() && i < pool.size(); ++i) {
    pool.evaluate(i, state);
    for (int a = 0; a < pool.ages(); ++a) {
      const double expected = pool.counts(i).exposure[a] * state.rate[a];
      const double residual = pool.counts(i).births[a] - expected;
      const AreaTerms slope = pool.slope(a, state);
      const double free =
          1.0 - expected * state.variance.dot(slope, state.variance * slope);
      const double weight = 1.0 / std::pow(1.0 + kUsual * expected, 2);
      excess += weight * (residual * residual - expected * free);
      room += weight * expected * expected * free;
    }
  }
  return excess > 0.0 && room > 0.0 ? excess / room : 0.0;
}

class AreaEstimates {
 public:
  explicit AreaEstimates(const AreaPool& pool)
      : pool_(pool),
        irregularity_(age_irregularity(pool)),
        slopes_(pool.ages()),
        borrowed_(pool.ages()) {
    for (int i = 0; i < pool.size(); ++i) {
      all_reliability_ += pool.reliability(i);
    }
  }

  // An area also has a say in the mean that it is drawn towards.
  double own_weight(int area) const {
    const double own = pool_.reliability(area);
    return own > 0.0 ? own + (1.0 - own) * own / all_reliability_ : 0.0;
  }

  // Fills the rates, and the covariance of their logarithms, whose rows are
  // `stride` apart. Gives the variance of the log of the total.
  double fill(int area, Output rate, double* covariance, int stride) {
    pool_.evaluate(area, state_);
    const AreaMatrix variance = pool_.full_variance(state_);
    const AreaCounts& counts = pool_.counts(area);
    // The share of the standard's own noise that the terms cannot take up.
    const double rough = 1.0 - 1.0 * pool_.shape().terms() / pool_.ages();
    for (int a = 0; a < pool_.ages(); ++a) {
      const double expected = counts.exposure[a] * state_.rate[a];
      const double borrowed = 1.0 / (1.0 + irregularity_ * expected);
      borrowed_[a] = borrowed;
      rate[a] =
          state_.rate[a] * borrowed * (1.0 + irregularity_ * counts.births[a]);
      slopes_[a] = pool_.slope(a, state_);
      const AreaTerms spread = variance * slopes_[a];
      for (int b = 0; b <= a; ++b) {
        covariance[a * stride + b] = covariance[b * stride + a] =
            borrowed * borrowed_[b] * variance.dot(spread, slopes_[b]);
      }
      covariance[a * stride + a] +=
          borrowed * (irregularity_ + borrowed * rough / pool_.births(a));
    }
    return variance(0, 0);
  }

 private:
  const AreaPool& pool_;
  double irregularity_;
  double all_reliability_ = 0.0;
  AreaState state_;
  std::vector<AreaTerms> slopes_;
  std::vector<double> borrowed_;
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_AREA_ESTIMATES_H_
