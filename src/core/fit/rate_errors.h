#ifndef FECUNDR_CORE_FIT_RATE_ERRORS_H_
#define FECUNDR_CORE_FIT_RATE_ERRORS_H_

// The sampling errors of a schedule's rates, as every fit takes them: from `se`
// if there is such a column, and otherwise from Poisson counts.

#include <algorithm>
#include <cmath>

#include "../base/columns.h"
#include "covariance.h"

namespace fecundr {

inline bool has_errors(const Schedule& schedule) {
  return !schedule.se.empty() || schedule.has_counts();
}

class RateErrors {
 public:
  explicit RateErrors(const Schedule& schedule)
      : schedule_(schedule), dispersion_(pooled_dispersion()) {}

  // How many of the table's births are worth one Poisson birth: the design
  // effect times the mean weight.
  double dispersion() const { return dispersion_; }

  // An empty cell is not known to be zero: it errs as its `fitted` rate would.
  RateError observed(int i, double fitted) const {
    if (schedule_.rate[i] == 0.0 && !(schedule_.rate_variance(i) > 0.0)) {
      return expected(i, fitted);
    }
    return stated(i);
  }

  // The error that the cell would have if its rate were the `fitted` one.
  RateError expected(int i, double fitted) const {
    fitted = std::max(fitted, 0.0);
    if (schedule_.rate[i] == 0.0) {
      // Nothing is lost by a cell that no woman has lived.
      return {size(i) == 0.0 ? 0.0 : dispersion_ * fitted / size(i), 0.0};
    }
    const RateError error = stated(i);
    const double ratio = fitted / schedule_.rate[i];
    return {error.own * ratio, error.shared * ratio};
  }

 private:
  RateError stated(int i) const {
    const double shared =
        schedule_.se_shared.empty() ? 0.0 : schedule_.se_shared[i];
    return {std::max(schedule_.rate_variance(i) - shared * shared, 0.0),
            shared};
  }

  // Woman-years, or else something in proportion to them.
  double size(int i) const {
    return schedule_.exposure.empty() ? schedule_.width[i]
                                      : schedule_.exposure[i];
  }

  double pooled_dispersion() const {
    if (schedule_.se.empty()) {
      return schedule_.has_counts() ? 1.0 : kMissing;
    }
    double own = 0.0;
    double whole = 0.0;
    double births = 0.0;
    for (int i = 0; i < schedule_.size(); ++i) {
      const double variance = schedule_.rate_variance(i) * size(i) * size(i);
      if (schedule_.rate[i] > 0.0 && !std::isnan(variance)) {
        own += stated(i).own * size(i) * size(i);
        whole += variance;
        births += schedule_.rate[i] * size(i);
      }
    }
    return (own > 0.0 ? own : whole) / births;
  }

  Schedule schedule_;
  double dispersion_;
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_FIT_RATE_ERRORS_H_
