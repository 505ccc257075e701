#include "core/curve/fitting.h"

#include <stdexcept>
#include <string>

#include "base_glue.h"
#include "core/curve/models.h"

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

Columns term_columns(const Curve& curve, int rows) {
  std::vector<const char*> names;
  for (const CurveTerm& term : curve.terms) {
    names.push_back(term.name);
  }
  return {rows, names};
}

}  // namespace

// A column for each term, holding its lower and its upper bound.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_curve_bounds(const std::string& model) {
  const Curve curve = find_curve(model);
  const Columns bounds = term_columns(curve, 2);
  for (int j = 0; j < curve.terms.size(); ++j) {
    bounds.column(j)[0] = curve.terms[j].lower;
    bounds.column(j)[1] = curve.terms[j].upper;
  }
  return bounds.list();
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_curve(const Rcpp::List& schedules, const std::string& model,
                         const Rcpp::NumericVector& model_constants,
                         const Rcpp::NumericVector& given_start, bool poisson,
                         const Rcpp::List& control) {
  const Batch batch(schedules);
  const Curve curve = find_curve(model);
  const Values constants = values(model_constants);
  const Values start = values(given_start);
  const Columns estimate = term_columns(curve, batch.size());
  const Columns error = term_columns(curve, batch.size());
  const Columns measures(batch.size(), {"sse", "tfr", "deviance", "aic", "bic",
                                        "points", "extrapolated", "at_bound"});
  const Columns rows(batch.rows(), {"fitted"});
  std::vector<Status> status(batch.size());
  run_batch(batch.size(), control, [&](int i) {
    const Schedule schedule = batch.schedule(i);
    const RateSample sample(schedule, {}, poisson);
    const CurveFit fit = curve.fit(sample, constants, start);
    status[i] = fit.status;
    if (!status[i].ok()) {
      return;
    }
    for (int j = 0; j < curve.terms.size(); ++j) {
      estimate.column(j)[i] = fit.theta[j];
      error.column(j)[i] = to_r(fit.errors[j]);
    }
    Output fitted = batch.part(rows.column(0), i);
    curve.rates(fit.theta, constants, schedule.age, schedule.width, fitted);
    const RateGoodness goodness =
        sample.goodness(schedule, fitted, curve.terms.size());
    const auto children = [&](double from, double to) {
      return from < to ? curve.children(fit.theta, constants, from, to) : 0.0;
    };
    const double first = sample.age.front();
    const double end = schedule.end(sample.rows.back());
    const double beyond =
        children(kFirstFertileAge, first) + children(end, kLastFertileAge);
    measures.set(
        i, {goodness.sse, children(first, end) + beyond, goodness.deviance,
            goodness.aic, goodness.bic, static_cast<double>(sample.size()),
            beyond, static_cast<double>(fit.at_bound)});
  });
  return Rcpp::List::create(Rcpp::Named("estimate") = estimate.list(),
                            Rcpp::Named("std_error") = error.list(),
                            Rcpp::Named("measures") = measures.list(),
                            Rcpp::Named("rows") = rows.list(),
                            Rcpp::Named("status") = status_codes(status));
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
