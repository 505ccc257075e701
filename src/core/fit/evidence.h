#ifndef FECUNDR_CORE_FIT_EVIDENCE_H_
#define FECUNDR_CORE_FIT_EVIDENCE_H_

// What the data say about a model of rates at its optimum: the covariance of
// its terms, and its likelihood.

#include <algorithm>
#include <cmath>
#include <vector>

#include "../base/gamma_functions.h"
#include "covariance.h"
#include "rate_errors.h"
#include "rate_sample.h"

namespace fecundr {

enum class Loss { kSquares, kLogSquares, kPoisson };

// A model's rate in one interval, and its slope in each term.
struct ModelRate {
  double value = 0.0;
  Terms gradient{};
};

struct Uncertainty {
  TermMatrix covariance;
  // Of the t distribution that intervals use.
  double freedom = kInfinity;
  // The number of Poisson births that would be as precise as the data.
  double births = kMissing;
};

// As R's nls() and glm() have them.
struct Likelihood {
  double observations;
  double deviance;
  double log_likelihood;
  double parameters;

  double aic() const { return 2.0 * (parameters - log_likelihood); }
  double bic() const {
    return std::log(observations) * parameters - 2.0 * log_likelihood;
  }
};

class Evidence {
 public:
  // `model` follows the sample's rows. Single ages that were split from one
  // group have the same `source`, which may be empty, and are one observation.
  Evidence(const Schedule& all, const RateSample& sample, Values source,
           const std::vector<ModelRate>& model, Loss loss, int terms)
      : loss_(loss), terms_(terms) {
    const RateErrors errors(all);
    dispersion_ = errors.dispersion();
    cells_.reserve(sample.size());
    for (int i = 0; i < sample.size(); ++i) {
      const int row = sample.rows[i];
      const double fitted = model[i].value;
      const Cell cell{sample.rate[i], model[i],
                      sample.poisson ? sample.exposure[i] : sample.width[i],
                      error_of(errors, row, sample.rate[i], fitted)};
      if (i > 0 && !source.empty() &&
          source[row] == source[sample.rows[i - 1]]) {
        cells_.back().merge(cell);
      } else {
        cells_.push_back(cell);
      }
    }
  }

  // The sandwich estimator. A term with no slope is taken as known.
  Uncertainty uncertainty() const {
    if (size() <= terms_) {
      return unknown();
    }
    double total = 0.0;
    double variance = 0.0;
    for (const Cell& cell : cells_) {
      total += cell.rate * cell.size;
      variance += cell.error.own * cell.size * cell.size;
    }
    if (!std::isfinite(variance)) {
      return loss_ == Loss::kSquares ? from_residuals() : unknown();
    }
    TermMatrix information(terms_);
    ErrorSum score(terms_);
    for (const Cell& cell : cells_) {
      const double w = weight(cell);
      information.add_outer(cell.model.gradient, w);
      score.add(cell.model.gradient,
                {w * w * cell.error.own, w * cell.error.shared});
    }
    return {information.inverse().around(score.covariance()), kInfinity,
            total * total / variance};
  }

  // Weighted births count as the Poisson births that are as precise.
  Likelihood likelihood() const {
    const double n = size();
    Likelihood result{n, 0.0, 0.0, 1.0 * terms_};
    if (loss_ == Loss::kPoisson) {
      for (const Cell& cell : cells_) {
        const double births = cell.rate * cell.size / dispersion_;
        const double loss =
            surprise(births, cell.model.value * cell.size / dispersion_);
        result.deviance += 2.0 * (loss - surprise(births, births));
        result.log_likelihood -= loss + log_gamma(births + 1.0).value;
      }
      return result;
    }
    for (const Cell& cell : cells_) {
      result.deviance += residual(cell) * residual(cell);
    }
    const double variance = result.deviance / n;
    result.log_likelihood =
        -0.5 * n * (1.0 + std::log(2.0 * kRootPi * kRootPi * variance));
    result.parameters += 1.0;
    return result;
  }

 private:
  struct Cell {
    double rate;
    ModelRate model;
    double size;  // woman-years for the likelihood, and otherwise the width
    RateError error;

    void merge(const Cell& other) {
      size += other.size;
      const double part = other.size / size;
      const double rest = 1.0 - part;
      rate = rest * rate + part * other.rate;
      model.value = rest * model.value + part * other.model.value;
      for (int j = 0; j < kMostTerms; ++j) {
        model.gradient[j] =
            rest * model.gradient[j] + part * other.model.gradient[j];
      }
      error = {rest * rest * error.own + part * part * other.error.own,
               rest * error.shared + part * other.error.shared};
    }
  };

  int size() const { return static_cast<int>(cells_.size()); }
  Uncertainty unknown() const { return {TermMatrix(terms_, kMissing)}; }

  RateError error_of(const RateErrors& errors, int row, double rate,
                     double fitted) const {
    if (loss_ == Loss::kPoisson) {
      return errors.expected(row, fitted);
    }
    const RateError error = errors.observed(row, fitted);
    if (loss_ == Loss::kSquares) {
      return error;
    }
    // A logarithm errs by the rate's own relative error, whatever the model,
    // but that of a small count is biased.
    constexpr double kLeastBirths = 3.0;
    if (fitted * fitted < kLeastBirths * errors.expected(row, fitted).own) {
      return {};
    }
    const double ratio = fitted / rate;
    return {error.own * ratio * ratio, error.shared * ratio};
  }

  // Of a cell's residual rate in the equations that the optimum solves.
  double weight(const Cell& cell) const {
    if (loss_ == Loss::kSquares) {
      return 1.0;
    }
    const double rate = std::max(cell.model.value, 1e-100);
    return (loss_ == Loss::kPoisson ? cell.size : 1.0 / rate) / rate;
  }

  double residual(const Cell& cell) const {
    return loss_ == Loss::kLogSquares ? std::log(cell.rate / cell.model.value)
                                      : cell.rate - cell.model.value;
  }

  // The part of a count's negative log likelihood that depends on its mean.
  static double surprise(double count, double expected) {
    return count > 0.0 ? expected - count * std::log(expected) : expected;
  }

  // With no stated errors, a rate's variance is in proportion to the rate, as a
  // count's is, and the residuals give the factor. They cannot if they are few,
  // or if they run in waves, which are the curve's misfit and not noise.
  Uncertainty from_residuals() const {
    constexpr double kLeastFreedom = 10.0;
    constexpr double kLeastDurbinWatson = 1.0;
    double squares = 0.0;
    double steps = 0.0;
    double total = 0.0;
    double spread = 0.0;
    double spread_squares = 0.0;
    const auto variance = [](const Cell& cell) {
      return cell.model.value / cell.size;
    };
    for (int i = 0; i < size(); ++i) {
      const Cell& cell = cells_[i];
      const double step = i > 0 ? residual(cell) - residual(cells_[i - 1]) : 0;
      squares += residual(cell) * residual(cell);
      steps += step * step;
      total += cell.rate * cell.size;
      spread += variance(cell);
      spread_squares += variance(cell) * variance(cell);
    }
    const double freedom = spread * spread / spread_squares - terms_;
    if (!(freedom >= kLeastFreedom && steps >= kLeastDurbinWatson * squares)) {
      return unknown();
    }
    TermMatrix information(terms_);
    TermMatrix score(terms_);
    for (const Cell& cell : cells_) {
      information.add_outer(cell.model.gradient, 1.0);
      score.add_outer(cell.model.gradient, variance(cell));
    }
    const TermMatrix bread = information.inverse();
    // What `squares` should be, once the terms have absorbed their part.
    const double expected = spread - bread.trace_of_product(score);
    TermMatrix covariance = bread.around(score);
    for (int j = 0; j < terms_; ++j) {
      covariance.rescale(j, std::sqrt(squares / expected));
    }
    return {covariance, freedom, total * expected / squares};
  }

  Loss loss_;
  int terms_;
  double dispersion_;
  std::vector<Cell> cells_;
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_FIT_EVIDENCE_H_
