#ifndef FECUNDR_CORE_SURVEY_SHARED_ERROR_H_
#define FECUNDR_CORE_SURVEY_SHARED_ERROR_H_

#include <algorithm>
#include <cmath>
#include <vector>

// Clusters err at all ages together. One number for each age stands in for the
// whole covariance matrix: the covariance of two ages is the product of theirs.
// All values here are in children: rates and errors times the ages' widths.

namespace fecundr {

// Twice the sum of the covariances that `shared` implies.
inline double shared_covariance(const std::vector<double>& shared) {
  double sum = 0;
  double squares = 0;
  for (const double part : shared) {
    sum += part;
    squares += part * part;
  }
  return sum * sum - squares;
}

// Clusters differ mostly in their level, so the shared error is in proportion
// to the rate, as far as each age's own error allows.
inline std::vector<double> level_errors(const std::vector<double>& children,
                                        const std::vector<double>& se,
                                        double covariance) {
  std::vector<double> shared(se.size());
  double low = 0;
  double high = 0;
  for (std::size_t a = 0; a < se.size(); ++a) {
    high = se[a] > 0 ? std::max(high, se[a] / children[a]) : high;
  }
  for (int step = 0; step < 50; ++step) {
    const double scale = (low + high) / 2;
    for (std::size_t a = 0; a < se.size(); ++a) {
      shared[a] = std::min(se[a], scale * children[a]);
    }
    (shared_covariance(shared) < covariance ? low : high) = scale;
  }
  return shared;
}

// A birth at one age can put off one at the next. Errors of opposite signs
// cancel in the total, and in any smooth curve through the ages.
inline std::vector<double> opposed_errors(std::vector<double> se,
                                          double covariance) {
  double sum = 0;
  for (double& part : se) {
    part = sum > 0 ? -part : part;
    sum += part;
  }
  const double most = shared_covariance(se);
  const double scale = most < 0 ? std::sqrt(covariance / most) : 0;
  for (double& part : se) {
    part *= std::min(scale, 1.0);
  }
  return se;
}

// The shared errors that give the total its `variance`. An age with an `se` of
// zero shares nothing.
inline std::vector<double> shared_errors(const std::vector<double>& children,
                                         const std::vector<double>& se,
                                         double variance) {
  double independent = 0;
  for (const double part : se) {
    independent += part * part;
  }
  const double covariance = variance - independent;
  if (std::fabs(covariance) <= 1e-12 * independent) {
    return std::vector<double>(se.size());
  }
  return covariance > 0 ? level_errors(children, se, covariance)
                        : opposed_errors(se, covariance);
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_SURVEY_SHARED_ERROR_H_
