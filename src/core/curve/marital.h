#ifndef FECUNDR_CORE_CURVE_MARITAL_H_
#define FECUNDR_CORE_CURVE_MARITAL_H_

// Coale and Trussell's marital fertility, M n exp(m v), and the likelihood of
// ages at first marriage.

#include <cmath>
#include <vector>

#include "../fit/evidence.h"
#include "../fit/profile.h"
#include "../schedule/summary.h"
#include "coale_mcneil.h"

namespace fecundr {

inline constexpr Status kZeroRate{"zero_rate"};
inline constexpr Status kNoMarriages{"no_marriages"};

inline double marital_rate(double log_level, double m, double n, double v) {
  return n * std::exp(log_level + m * v);
}

// In log M and m. `natural` and `control` follow the rows of the schedule.
struct MaritalProblem : Problem<2> {
  const RateSample& data;
  Values natural, control;

  MaritalProblem(const RateSample& sample, Values n, Values v)
      : data(sample), natural(n), control(v) {}

  Normal<2> evaluate(const Vector<2>& theta) const {
    Normal<2> normal;
    for (int i = 0; i < data.size(); ++i) {
      const double n = natural[data.rows[i]];
      const double v = control[data.rows[i]];
      if (data.poisson) {
        const double rate = marital_rate(theta[0], theta[1], n, v);
        normal.add_poisson(data.births[i], data.exposure[i], rate,
                           {rate, rate * v});
      } else {
        normal.add_squared(std::log(data.rate[i] / n), theta[0] + theta[1] * v,
                           {1.0, v});
      }
    }
    return normal;
  }

  // m is finite only if the births are not all at one extreme of v.
  Status status() const {
    double least = kInfinity;
    double most = -kInfinity;
    for (const int row : data.rows) {
      least = std::min(least, control[row]);
      most = std::max(most, control[row]);
    }
    bool above_least = false;
    bool below_most = false;
    for (int i = 0; i < data.size(); ++i) {
      if (data.rate[i] > 0.0) {
        above_least = above_least || control[data.rows[i]] > least;
        below_most = below_most || control[data.rows[i]] < most;
      } else if (!data.poisson) {
        return kZeroRate;
      }
    }
    return above_least && below_most ? kOk : kNoFiniteOptimum;
  }
};

inline Solution<2> fit_marital(const RateSample& sample, Values natural,
                               Values control) {
  const MaritalProblem problem(sample, natural, control);
  const Status status =
      sample.status(2).ok() ? problem.status() : sample.status(2);
  if (!status.ok()) {
    return {Vector<2>::Zero(), {}, 0, status};
  }
  return minimise<2>(problem, {0.0, 0.0});
}

// At the sample's rows, with slopes in M and m.
inline std::vector<ModelRate> marital_rates(const RateSample& sample,
                                            double level, Values fitted,
                                            Values control) {
  std::vector<ModelRate> rates;
  rates.reserve(sample.size());
  for (const int row : sample.rows) {
    const double rate = fitted[row];
    rates.push_back({rate, {rate / level, rate * control[row]}});
  }
  return rates;
}

// In the mean, the standard deviation and the share who ever marry, on a life
// table of first marriage by single ages.
struct NuptialityProblem : Problem<3> {
  Values age, at_risk, marriages;

  NuptialityProblem(Values ages, Values single, Values married)
      : age(ages), at_risk(single), marriages(married) {
    lower = {5.0, 0.1, 1e-12};
    upper = {80.0, 50.0, 1.0};
  }

  Normal<3> evaluate(const Vector<3>& theta) const {
    Normal<3> normal;
    double before = 0.0;
    Vector<3> slope_before = Vector<3>::Zero();
    // The first round is for the years before the table, when nobody married.
    for (int i = -1; i < age.size(); ++i) {
      const double women = at_risk[std::max(i, 0)];
      const double married = i < 0 ? 0.0 : marriages[i];
      const MarriedShare share =
          coale_mcneil_share(age[0] + i + 1.0, theta[0], theta[1]);
      const double after = std::min(theta[2] * share.value, 1.0 - 1e-15);
      const Vector<3> slope{theta[2] * share.by_mean, theta[2] * share.by_sd,
                            share.value};
      const double stay = (1.0 - after) / (1.0 - before);
      Vector<3> gradient;
      for (int j = 0; j < 3; ++j) {
        gradient[j] = (slope[j] - stay * slope_before[j]) / (1.0 - before);
      }
      // A binomial deviance is the Poisson deviance of both of its outcomes.
      if (women > 0.0) {
        normal.add_poisson(married, women, (after - before) / (1.0 - before),
                           gradient);
        gradient *= -1.0;
        normal.add_poisson(women - married, women, stay, gradient);
      }
      before = after;
      slope_before = slope;
    }
    return normal;
  }
};

// From the women who marry in each year of age, or are last seen at its end:
// those at risk in each year, and the Kaplan-Meier share of all women who marry
// in it.
inline void nuptiality_table(Values marriages, Values censored, Output at_risk,
                             Output probability) {
  double later = 0.0;
  for (int i = marriages.size() - 1; i >= 0; --i) {
    at_risk[i] = later += marriages[i] + censored[i];
  }
  double single = 1.0;
  for (int i = 0; i < marriages.size(); ++i) {
    probability[i] =
        at_risk[i] > 0.0 ? single * marriages[i] / at_risk[i] : 0.0;
    single -= probability[i];
  }
}

struct NuptialityFit {
  Vector<3> theta = Vector<3>::Zero();
  TermMatrix covariance{3};
  Likelihood likelihood{};
  Status status;
};

// Of the women's own ages at marriage: that of a table which fits them
// exactly, less half the deviance.
inline Likelihood nuptiality_likelihood(const NuptialityProblem& problem,
                                        double deviance) {
  Likelihood result{0.0, deviance, -0.5 * deviance, 3.0};
  for (int i = 0; i < problem.age.size(); ++i) {
    const double women = problem.at_risk[i];
    const double married = problem.marriages[i];
    result.observations += women > 0.0 ? 1.0 : 0.0;
    for (const double count : {married, women - married}) {
      if (count > 0.0) {
        result.log_likelihood += count * std::log(count / women);
      }
    }
  }
  return result;
}

inline NuptialityFit fit_nuptiality(const NuptialityProblem& problem,
                                    const AgeMoments& observed) {
  NuptialityFit fit;
  int ages = 0;
  for (const double married : problem.marriages) {
    ages += static_cast<int>(married > 0.0);
  }
  if (ages < 3) {
    fit.status = ages == 0 ? kNoMarriages : kTooFewPoints;
    return fit;
  }
  // A wide start gives even the youngest marriage some probability.
  const double sd = std::max(std::sqrt(observed.variance),
                             (observed.mean - problem.age[0]) / 2.0);
  const Solution<3> best =
      minimise<3>(problem, {observed.mean, sd, observed.total});
  fit = {best.theta, free_information<3>(problem, best).inverse(),
         nuptiality_likelihood(problem, best.normal.loss), best.status};
  if (is_at_bound<3>(problem, best.theta, 0) ||
      is_at_bound<3>(problem, best.theta, 1)) {
    fit.status = kNoFiniteOptimum;
  }
  return fit;
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_CURVE_MARITAL_H_
