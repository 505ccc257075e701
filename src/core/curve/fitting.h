#ifndef FECUNDR_CORE_CURVE_FITTING_H_
#define FECUNDR_CORE_CURVE_FITTING_H_

// Fitting any CurveModel to a schedule.

#include <algorithm>
#include <cmath>
#include <string_view>
#include <vector>

#include "../fit/evidence.h"
#include "../fit/profile.h"
#include "model.h"

namespace fecundr {

template <typename Model>
typename Model::Theta curve_theta(const double* values) {
  typename Model::Theta theta;
  std::copy_n(values, Model::kSize, theta.begin());
  return theta;
}

template <typename Model>
struct CurveProblem : Problem<Model::kSize> {
  static constexpr int N = Model::kSize;
  Schedule data;
  Values constants;
  bool poisson;

  CurveProblem(const RateSample& sample, Values model_constants)
      : data(sample.schedule()),
        constants(model_constants),
        poisson(sample.poisson) {
    for (int i = 0; i < N; ++i) {
      this->lower[i] = Model::kTerms[i].lower;
      this->upper[i] = Model::kTerms[i].upper;
    }
  }

  // The solver's finite penalty would let a curve abandon an age with births.
  bool must_cover(int i) const {
    return data.births[i] > 0.0 && data.end(i) > Model::kReach[0] &&
           data.age[i] < Model::kReach[1];
  }

  Normal<N> evaluate(const Vector<N>& theta) const {
    Normal<N> normal;
    if (std::isnan(theta[0])) {  // a step from singular equations
      normal.loss = kInfinity;
      return normal;
    }
    const Model model(curve_theta<Model>(theta.data()), constants);
    // The curve comes first, a block at a time, so that no call interrupts the
    // sums.
    constexpr int kBlock = 64;
    std::array<double, kBlock> rate;
    std::array<typename Model::Theta, kBlock> slopes;
    for (int from = 0; from < data.size(); from += kBlock) {
      const Schedule block =
          data.slice(from, std::min(from + kBlock, data.size()));
      for (int i = 0; i < block.size(); ++i) {
        rate[i] = curve_mean(model, block.age[i], block.width[i], slopes[i]);
      }
      if (!poisson) {
        Normal<N> sums = normal;
        for (int i = 0; i < block.size(); ++i) {
          sums.add_squared(block.rate[i], rate[i], Vector<N>(slopes[i].data()));
        }
        normal = sums;
        continue;
      }
      for (int i = 0; i < block.size(); ++i) {
        if (rate[i] == 0.0 && must_cover(from + i)) {
          normal.loss = kInfinity;
        } else {
          normal.add_poisson(block.births[i], block.exposure[i], rate[i],
                             Vector<N>(slopes[i].data()));
        }
      }
    }
    return normal;
  }
};

// Follows every start roughly, and returns where the best of them ended.
template <typename Model>
typename Model::Theta best_start(CurveProblem<Model> problem,
                                 const typename Model::Starts& starts) {
  constexpr int N = Model::kSize;
  problem.tolerance = 1e-5;
  problem.max_iterations = 100;
  typename Model::Theta best = starts.front();
  if (starts.size() == 1) {
    return best;
  }
  double least = kInfinity;
  for (const auto& start : starts) {
    const Solution<N> solution = minimise<N>(problem, Vector<N>(start.data()));
    if (solution.normal.loss < least) {
      least = solution.normal.loss;
      best = curve_theta<Model>(solution.theta.data());
    }
  }
  return best;
}

template <typename Model>
typename Model::Theta own_start(const CurveProblem<Model>& problem) {
  const auto best = best_start(problem, Model::starts(problem.data));
  typename Model::Starts more = Model::restarts(best);
  more.push_back(best);
  return best_start(problem, more);
}

// Along a flat valley the steps never end, but the loss stops falling.
template <typename Model>
Solution<Model::kSize> settle_curve(const CurveProblem<Model>& problem,
                                    const typename Model::Theta& start) {
  constexpr int N = Model::kSize;
  constexpr int kRounds = 20;
  constexpr double kLeastGain = 1e-4;
  Solution<N> best = minimise<N>(problem, Vector<N>(start.data()));
  for (int round = 1; round < kRounds && !best.status.ok(); ++round) {
    const double before = best.normal.loss;
    best = minimise<N>(problem, best.theta);
    if (before - best.normal.loss <= kLeastGain * std::abs(best.normal.loss)) {
      best.status = kOk;
    }
  }
  return best;
}

struct CurveFit {
  std::vector<double> theta;
  // At the sample's rows. A term at a bound is held there, and has no slope.
  std::vector<ModelRate> rates;
  bool at_bound = false;
  Status status;
};

// An empty `start` leaves the starts to the model.
template <typename Model>
CurveFit fit_curve(const RateSample& sample, Values constants, Values start) {
  constexpr int N = Model::kSize;
  CurveFit fit;
  fit.status = sample.status(N);
  if (!fit.status.ok()) {
    return fit;
  }
  const CurveProblem<Model> problem(sample, constants);
  const Solution<N> best =
      settle_curve(problem, start.empty() ? own_start(problem)
                                          : curve_theta<Model>(start.data()));
  const auto theta = Model::canonical(curve_theta<Model>(best.theta.data()));
  fit.status = best.status;
  fit.theta.assign(theta.begin(), theta.end());
  std::array<bool, N> held{};
  for (int j = 0; j < N; ++j) {
    held[j] = is_at_bound<N>(problem, Vector<N>(theta.data()), j);
    fit.at_bound = fit.at_bound || held[j];
  }
  const Model model(theta, constants);
  fit.rates.resize(sample.size());
  for (int i = 0; i < sample.size(); ++i) {
    typename Model::Theta slopes;
    fit.rates[i].value =
        curve_mean(model, sample.age[i], sample.width[i], slopes);
    for (int j = 0; j < N; ++j) {
      fit.rates[i].gradient[j] = held[j] ? 0.0 : slopes[j];
    }
  }
  return fit;
}

// The limit of each term on the side of its margin; NaN where that is NaN.
template <typename Model>
void curve_limits(const RateSample& sample, Values constants, Values theta,
                  Values margins, Output limits) {
  constexpr int N = Model::kSize;
  const CurveProblem<Model> problem(sample, constants);
  Solution<N> best;
  best.theta = Vector<N>(theta.data());
  best.normal = problem.evaluate(best.theta);
  for (int j = 0; j < N; ++j) {
    if (!std::isnan(margins[j])) {
      limits[j] = profile_limit<N>(problem, best, j, margins[j]);
    }
  }
}

template <typename Model>
void curve_rates(Values theta, Values constants, Values age, Values width,
                 Output rates) {
  const Model model(curve_theta<Model>(theta.data()), constants);
  typename Model::Theta slopes;
  for (int i = 0; i < age.size(); ++i) {
    rates[i] = curve_mean(model, age[i], width[i], slopes);
  }
}

// A model with its type removed, so that one piece of glue serves them all.
struct Curve {
  std::string_view name;
  Span<const CurveTerm> terms;
  LeastEvidence least;
  CurveFit (*fit)(const RateSample&, Values constants, Values start);
  void (*rates)(Values theta, Values constants, Values age, Values width,
                Output rates);
  void (*limits)(const RateSample&, Values constants, Values theta,
                 Values margins, Output limits);

  template <typename Model>
  static Curve of(std::string_view name) {
    return {name,
            Model::kTerms,
            Model::kLeastEvidence,
            &fit_curve<Model>,
            &curve_rates<Model>,
            &curve_limits<Model>};
  }

  // Children per woman between two exact ages, as single ages add them up.
  double children(Values theta, Values constants, double from,
                  double to) const {
    const int years = static_cast<int>(std::ceil(to - from - kAgeTolerance));
    std::vector<double> age(years), width(years), rate(years);
    for (int i = 0; i < years; ++i) {
      age[i] = from + i;
      width[i] = std::min(1.0, to - age[i]);
    }
    rates(theta, constants, age, width, rate);
    double total = 0.0;
    for (int i = 0; i < years; ++i) {
      total += rate[i] * width[i];
    }
    return total;
  }
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_CURVE_FITTING_H_
