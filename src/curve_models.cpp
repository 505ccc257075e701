#include "core/curve/fitting.h"

#include <stdexcept>
#include <string>

#include "core/curve/models.h"
#include "fit_glue.h"

using namespace fecundr;

namespace {

Curve find_curve(const std::string& name) {
  for (const Curve& curve : {
           Curve::of<HadwigerCurve>("hadwiger"),
           Curve::of<GammaCurve>("gamma"),
           Curve::of<BetaCurve>("beta"),
           Curve::of<PeristeraKostakiCurve>("peristera_kostaki"),
           Curve::of<TwoHumpCurve>("peristera_kostaki_2"),
           Curve::of<CoaleTrussellCurve>("coale_trussell"),
       }) {
    if (curve.name == name) {
      return curve;
    }
  }
  throw std::invalid_argument("unknown curve");
}

std::vector<const char*> term_names(const Curve& curve) {
  std::vector<const char*> names;
  for (const CurveTerm& term : curve.terms) {
    names.push_back(term.name);
  }
  return names;
}

}  // namespace

// A column for each term, holding its lower and its upper bound.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_curve_bounds(const std::string& model) {
  const Curve curve = find_curve(model);
  const Columns bounds(2, term_names(curve));
  for (int j = 0; j < curve.terms.size(); ++j) {
    bounds.column(j)[0] = curve.terms[j].lower;
    bounds.column(j)[1] = curve.terms[j].upper;
  }
  return bounds.list();
}

// `given_start` is empty, or one start for all, or one for each schedule.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_curve(const Rcpp::List& schedules, const std::string& model,
                         const Rcpp::NumericVector& model_constants,
                         const Rcpp::NumericVector& given_start, bool poisson,
                         const Rcpp::List& control) {
  const Batch batch(schedules);
  const Curve curve = find_curve(model);
  const Values constants = values(model_constants);
  const Values start = values(given_start);
  const int terms = curve.terms.size();
  const Values source = batch.column("source_age");
  FitColumns fits(batch.size(), term_names(curve));
  const Columns measures(batch.size(), {"sse", "tfr", "deviance", "aic", "bic",
                                        "points", "extrapolated", "at_bound"});
  const Columns rows(batch.rows(), {"fitted"});
  run_batch(batch.size(), control, [&](int i) {
    const Schedule schedule = batch.schedule(i);
    const RateSample sample(schedule, {}, poisson);
    const int first_term = start.size() > terms ? i * terms : 0;
    const CurveFit fit = curve.fit(sample, constants,
                                   start.slice(first_term, first_term + terms));
    fits.status[i] = fit.status;
    if (!fit.status.ok()) {
      return;
    }
    for (int j = 0; j < terms; ++j) {
      fits.estimate.column(j)[i] = fit.theta[j];
    }
    Output fitted = batch.part(rows.column(0), i);
    const bool whole = sample.size() == schedule.size();
    bool single_ages = whole;
    double total = 0.0;
    if (whole) {
      for (int row = 0; row < schedule.size(); ++row) {
        total += fitted[row] = fit.rates[row].value;
        single_ages = single_ages && schedule.width[row] == 1.0;
      }
    } else {
      curve.rates(fit.theta, constants, schedule.age, schedule.width, fitted);
    }
    const Evidence evidence(schedule, sample, batch.part(source, i), fit.rates,
                            poisson ? Loss::kPoisson : Loss::kSquares, terms);
    const Likelihood likelihood = evidence.likelihood();
    fits.set_likelihood(i, likelihood);
    const Uncertainty uncertainty = evidence.uncertainty();
    if (likelihood.observations >= curve.least.rates &&
        uncertainty.births >= curve.least.births) {
      fits.set_uncertainty(i, uncertainty);
    }
    const auto children = [&](double from, double to) {
      return from < to ? curve.children(fit.theta, constants, from, to) : 0.0;
    };
    const double first = sample.age.front();
    const double end = schedule.end(sample.rows.back());
    const double beyond =
        children(kFirstFertileAge, first) + children(end, kLastFertileAge);
    measures.set(i, {sample.sse(schedule, fitted),
                     (single_ages ? total : children(first, end)) + beyond,
                     poisson ? likelihood.deviance : kMissing, likelihood.aic(),
                     likelihood.bic(), static_cast<double>(sample.size()),
                     beyond, static_cast<double>(fit.at_bound)});
  });
  return fits.list(measures, rows);
}

// One limit of every term. `terms`, `margins` and the result hold one curve's
// values after another's.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_curve_limits(const Rcpp::List& schedules,
                                     const std::string& model,
                                     const Rcpp::NumericVector& model_constants,
                                     const Rcpp::NumericVector& terms,
                                     const Rcpp::NumericVector& margins,
                                     bool poisson, const Rcpp::List& control) {
  const Batch batch(schedules);
  const Curve curve = find_curve(model);
  const Values constants = values(model_constants);
  const Values thetas = values(terms);
  const Values reaches = values(margins);
  Rcpp::NumericVector result = missing_numbers(terms.size());
  const Output limits = output(result);
  run_batch(batch.size(), control, [&](int i) {
    const int from = i * curve.terms.size();
    const int to = from + curve.terms.size();
    if (!std::isnan(thetas[from])) {
      curve.limits(RateSample(batch.schedule(i), {}, poisson), constants,
                   thetas.slice(from, to), reaches.slice(from, to),
                   limits.slice(from, to));
    }
  });
  return result;
}

// Every curve at every interval. `terms` holds one curve's after another's.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_predict_curve(const std::string& model,
                             const Rcpp::NumericVector& model_constants,
                             const Rcpp::NumericVector& terms,
                             const Rcpp::NumericVector& age,
                             const Rcpp::NumericVector& width,
                             const Rcpp::List& control) {
  const Curve curve = find_curve(model);
  const Values constants = values(model_constants);
  const Values thetas = values(terms);
  const Values ages = values(age);
  const Values widths = values(width);
  const int size = curve.terms.size();
  const int curves = thetas.size() / size;
  const Columns rows(curves * ages.size(), {"rate"});
  run_batch(curves, control, [&](int i) {
    const Values theta = thetas.slice(i * size, (i + 1) * size);
    if (!std::isnan(theta[0])) {
      curve.rates(theta, constants, ages, widths,
                  rows.column(0).slice(i * ages.size(), (i + 1) * ages.size()));
    }
  });
  return rows.list();
}
