// Coale's models of first marriage and of marital fertility.

#include "base_glue.h"
#include "core/curve/marital.h"

using namespace fecundr;

namespace {

Rcpp::List fit_result(const Columns& estimate, const Columns& error,
                      const Columns& measures, const Columns& rows,
                      const std::vector<Status>& status) {
  return Rcpp::List::create(Rcpp::Named("estimate") = estimate.list(),
                            Rcpp::Named("std_error") = error.list(),
                            Rcpp::Named("measures") = measures.list(),
                            Rcpp::Named("rows") = rows.list(),
                            Rcpp::Named("status") = status_codes(status));
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_marital(const Rcpp::List& schedules,
                           const Rcpp::List& standard,
                           const Rcpp::IntegerVector& used, bool poisson,
                           const Rcpp::List& control) {
  const Batch batch(schedules);
  const Values natural = element(standard, "n");
  const Values pattern = element(standard, "v");
  const Span<const int> marks = values(used);
  const Columns estimate(batch.size(), {"M", "m"});
  const Columns error(batch.size(), {"M", "m"});
  const Columns measures(batch.size(),
                         {"sse", "tfr", "log_level", "deviance", "points"});
  const Columns rows(batch.rows(), {"fitted"});
  std::vector<Status> status(batch.size());
  run_batch(batch.size(), control, [&](int i) {
    const Schedule schedule = batch.schedule(i);
    const Values n = batch.part(natural, i);
    const Values v = batch.part(pattern, i);
    const RateSample sample(schedule, batch.part(marks, i), poisson);
    const Estimates<2> fit = fit_marital(sample, n, v);
    status[i] = fit.status;
    if (!status[i].ok()) {
      return;
    }
    Output fitted = batch.part(rows.column(0), i);
    for (int row = 0; row < schedule.size(); ++row) {
      fitted[row] = marital_rate(fit.theta[0], fit.theta[1], n[row], v[row]);
    }
    const RateGoodness goodness = sample.goodness(schedule, fitted, 2);
    const double level = std::exp(fit.theta[0]);
    estimate.set(i, {level, fit.theta[1]});
    error.set(i, {level * fit.errors[0], fit.errors[1]});
    measures.set(i, {goodness.sse, kMissing, fit.theta[0], goodness.deviance,
                     static_cast<double>(sample.size())});
  });
  return fit_result(estimate, error, measures, rows, status);
}

// Every fit at every interval of the standard, fit by fit.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_predict_marital(const Rcpp::List& estimate,
                               const Rcpp::List& standard) {
  const Values level = element(estimate, "M");
  const Values m = element(estimate, "m");
  const Values n = element(standard, "n");
  const Values v = element(standard, "v");
  const Columns rows(level.size() * n.size(), {"rate"});
  for (int i = 0; i < level.size(); ++i) {
    for (int j = 0; j < n.size(); ++j) {
      rows.set(i * n.size() + j,
               {marital_rate(std::log(level[i]), m[i], n[j], v[j])});
    }
  }
  return rows.list();
}

// Every curve at every interval, curve by curve.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_coale_mcneil(const Rcpp::List& terms,
                            const Rcpp::NumericVector& age,
                            const Rcpp::NumericVector& width) {
  const Values mean = element(terms, "mean");
  const Values sd = element(terms, "sd");
  const Values ever = element(terms, "ever_married");
  const Values ages = values(age);
  const Columns rows(mean.size() * ages.size(), {"probability", "married"});
  for (int i = 0; i < mean.size(); ++i) {
    for (int j = 0; j < ages.size(); ++j) {
      const FirstMarriages in =
          first_marriages(ages[j], width[j], mean[i], sd[i], ever[i]);
      rows.set(i * ages.size() + j, {in.probability, in.married});
    }
  }
  return rows.list();
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_coale_mcneil(const Rcpp::List& tables,
                                const Rcpp::List& control) {
  const Batch batch(tables);
  const Values marriages = batch.column("marriages");
  const Values censored = batch.column("censored");
  const Columns estimate(batch.size(), {"mean", "sd", "ever_married"});
  const Columns error(batch.size(), {"mean", "sd", "ever_married"});
  const Columns measures(batch.size(), {"sse", "tfr", "deviance"});
  const Columns rows(batch.rows(), {"at_risk", "observed", "fitted"});
  std::vector<Status> status(batch.size());
  run_batch(batch.size(), control, [&](int i) {
    Schedule table = batch.schedule(i);
    Output at_risk = batch.part(rows.column(0), i);
    Output observed = batch.part(rows.column(1), i);
    nuptiality_table(batch.part(marriages, i), batch.part(censored, i), at_risk,
                     observed);
    table.rate = observed;
    const Estimates<3> fit = fit_nuptiality(
        {table.age, at_risk, batch.part(marriages, i)}, age_moments(table));
    status[i] = fit.status;
    if (!status[i].ok()) {
      return;
    }
    const Vector<3>& theta = fit.theta;
    Output fitted = batch.part(rows.column(2), i);
    double sse = 0.0;
    for (int row = 0; row < table.size(); ++row) {
      fitted[row] =
          first_marriages(table.age[row], 1.0, theta[0], theta[1], theta[2])
              .probability;
      sse += std::pow(observed[row] - fitted[row], 2);
    }
    estimate.set(i, {theta[0], theta[1], theta[2]});
    error.set(i, {fit.errors[0], fit.errors[1], fit.errors[2]});
    measures.set(i, {sse, kMissing, fit.loss});
  });
  return fit_result(estimate, error, measures, rows, status);
}
