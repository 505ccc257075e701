#include "core/curve/gompertz_schedule.h"
#include "fit_glue.h"

using namespace fecundr;

// `used` marks the rows to fit; empty means all.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_gompertz(const Rcpp::List& schedules,
                            const Rcpp::IntegerVector& used,
                            const Rcpp::List& control) {
  const Batch batch(schedules);
  const Span<const int> marks = values(used);
  FitColumns fits(batch.size(), {"K", "A", "B"},
                  has_errors(batch.schedule(0)) ? 3 : 0);
  const Columns measures(
      batch.size(), {"sse", "tfr", "K", "chi_square", "r_squared", "median_age",
                     "iqr", "points", "iterations"});
  const Columns curves(batch.size(), {"k", "log_log_a", "log_b"});
  const Columns rows(batch.rows(), {"observed", "fitted"});
  std::vector<Status>& status = fits.status;
  const auto fit_one = [&](int i, GompertzSample& sample) {
    const Schedule schedule = batch.schedule(i);
    status[i] = sample.load(schedule, batch.part(marks, i),
                            batch.part(rows.column(0), i));
    if (!status[i].ok()) {
      return;
    }
    const GompertzFit fit = fit_gompertz(sample.points);
    status[i] = fit.status;
    if (!status[i].ok()) {
      return;
    }
    const Gompertz& curve = fit.curve;
    Output fitted = batch.part(rows.column(1), i);
    GompertzWalk walk(curve, schedule.end(0) - kGompertzOrigin);
    for (int row = 0; row < schedule.size(); ++row) {
      const double t = schedule.end(row) - kGompertzOrigin;
      fitted[row] = curve.k() * decay(walk.log_share(t));
    }
    if (has_errors(schedule)) {
      fits.set_uncertainty(i, {sample.covariance(curve, fitted)});
    }
    const GompertzSample::Goodness goodness = sample.goodness(fitted, fit.sse);
    fits.estimate.set(i, {curve.k(), curve.a(), curve.b()});
    fits.set_squares(i, sample.points.size(), fit.sse);
    curves.set(i, {curve.theta[0], curve.theta[1], curve.theta[2]});
    measures.set(i,
                 {fit.sse, curve.cumulative(kLastFertileAge), curve.k(),
                  goodness.chi_square, goodness.r_squared, curve.quantile(0.5),
                  curve.quantile(0.75) - curve.quantile(0.25),
                  static_cast<double>(sample.points.size()),
                  static_cast<double>(fit.iterations)});
  };
  run_ranges(batch.size(), control, [&](int from, int to) {
    GompertzSample sample;
    for (int i = from; i < to; ++i) {
      fit_one(i, sample);
    }
  });
  return fits.list(measures, rows, curves.list());
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_gompertz_steps(const Rcpp::List& schedules,
                              const Rcpp::IntegerVector& used,
                              const Rcpp::List& control) {
  const Batch batch(schedules);
  const Span<const int> marks = values(used);
  std::vector<std::vector<GompertzStep>> steps(batch.size());
  run_batch(batch.size(), control, [&](int i) {
    const Schedule schedule = batch.schedule(i);
    std::vector<double> cumulative(schedule.size());
    GompertzSample sample;
    if (sample.load(schedule, batch.part(marks, i), cumulative).ok()) {
      fit_gompertz(sample.points, &steps[i]);
    }
  });
  int rows = 0;
  for (const std::vector<GompertzStep>& path : steps) {
    rows += static_cast<int>(path.size());
  }
  const Columns table(
      rows, {"schedule", "iteration", "K", "A", "B", "sse", "damping"});
  int row = 0;
  for (int i = 0; i < batch.size(); ++i) {
    double iteration = 0.0;
    for (const GompertzStep& step : steps[i]) {
      table.set(row++, {i + 1.0, iteration++, step.curve.k(), step.curve.a(),
                        step.curve.b(), step.sse, step.damping});
    }
  }
  return table.list();
}

// Every curve at every interval, curve by curve.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_predict_gompertz(const Rcpp::NumericVector& k,
                                const Rcpp::NumericVector& log_log_a,
                                const Rcpp::NumericVector& log_b,
                                const Rcpp::NumericVector& age,
                                const Rcpp::NumericVector& width) {
  const Columns rows(static_cast<int>(k.size() * age.size()),
                     {"rate", "cumulative"});
  int row = 0;
  for (int i = 0; i < k.size(); ++i) {
    const Gompertz curve{Vector<3>(k[i], log_log_a[i], log_b[i])};
    for (int j = 0; j < age.size(); ++j) {
      const double reached = curve.cumulative(age[j] + width[j]);
      rows.set(row++,
               {(reached - curve.cumulative(age[j])) / width[j], reached});
    }
  }
  return rows.list();
}
