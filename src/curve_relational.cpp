#include "core/curve/relational.h"

#include "fit_glue.h"

using namespace fecundr;

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_share_gompits(const Rcpp::List& schedules) {
  const std::vector<double> gompits =
      share_gompits(Batch(schedules).schedule(0));
  return Rcpp::NumericVector(gompits.begin(), gompits.end());
}

// `used` marks the rows whose ends are points of the line; empty means all.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_relational(const Rcpp::List& schedules,
                              const Rcpp::NumericVector& standard_age,
                              const Rcpp::NumericVector& standard_gompit,
                              const Rcpp::IntegerVector& used,
                              bool least_squares, const Rcpp::List& control) {
  const Batch batch(schedules);
  const Standard standard{values(standard_age), values(standard_gompit)};
  const Span<const int> marks = values(used);
  FitColumns fits(batch.size(), {"alpha", "beta"}, 3);
  const Columns measures(batch.size(), {"sse", "tfr", "mean_age", "points"});
  const Columns limits(batch.size(),
                       {"first_age", "end_age", "first_width", "last_width"});
  const Columns rows(batch.rows(), {"fitted", "gompit", "standard_gompit"});
  std::vector<Status>& status = fits.status;
  run_batch(batch.size(), control, [&](int i) {
    const KnownRange known = known_range(batch.schedule(i).rate);
    status[i] = completeness(batch.schedule(i), known);
    if (!status[i].ok()) {
      return;
    }
    const Schedule schedule = batch.schedule(i).slice(known.from, known.to);
    const int first = batch.first_row(i) + known.from;
    const int end = first + schedule.size();
    const RelationalPoints points =
        relational_points(schedule, standard, marks.slice(first, end));
    const RelationalFit fit = fit_relational(schedule, points, least_squares);
    status[i] = fit.status;
    if (!status[i].ok()) {
      return;
    }
    const RelationalCurve curve{standard, fit.line, total_children(schedule),
                                schedule.age[0],
                                schedule.end(schedule.size() - 1)};
    Output fitted = rows.column(0).slice(first, end);
    double sse = 0.0;
    for (int row = 0; row < schedule.size(); ++row) {
      fitted[row] = curve.rate(schedule.age[row], schedule.width[row]);
      sse += std::pow(schedule.rate[row] - fitted[row], 2);
    }
    for (std::size_t j = 0; j < points.rows.size(); ++j) {
      rows.column(1)[first + points.rows[j]] = points.observed[j];
      rows.column(2)[first + points.rows[j]] = points.standard[j];
    }
    Schedule model = schedule;
    model.rate = fitted;
    fits.estimate.set(i, {fit.line.intercept, fit.line.slope});
    fits.set_squares(i, static_cast<int>(points.rows.size()), sse);
    if (has_errors(schedule)) {
      fits.set_uncertainty(
          i, {relational_covariance(schedule, points, least_squares, fitted)});
    }
    limits.set(i, {curve.first_age, curve.end_age, schedule.width[0],
                   schedule.width.back()});
    measures.set(i, {sse, curve.total, age_moments(model).mean,
                     static_cast<double>(points.rows.size())});
  });
  return fits.list(measures, rows, limits.list());
}

// Every curve at every interval, curve by curve. `curves` holds alpha, beta,
// the total, and the four limits of a RelationalCurve, in that order.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_predict_relational(const Rcpp::List& curves,
                                  const Rcpp::NumericVector& standard_age,
                                  const Rcpp::NumericVector& standard_gompit,
                                  const Rcpp::NumericVector& age,
                                  const Rcpp::NumericVector& width) {
  const Standard standard{values(standard_age), values(standard_gompit)};
  const Rcpp::NumericVector alpha = curves[0];
  const Rcpp::NumericVector beta = curves[1];
  const Rcpp::NumericVector total = curves[2];
  const Rcpp::NumericVector first_age = curves[3];
  const Rcpp::NumericVector end_age = curves[4];
  const Rcpp::NumericVector first_width = curves[5];
  const Rcpp::NumericVector last_width = curves[6];
  const Columns rows(static_cast<int>(alpha.size() * age.size()),
                     {"rate", "cumulative"});
  int row = 0;
  for (int i = 0; i < alpha.size(); ++i) {
    const RelationalCurve curve{
        standard,   {alpha[i], beta[i]}, total[i],     first_age[i],
        end_age[i], first_width[i],      last_width[i]};
    for (int j = 0; j < age.size(); ++j) {
      rows.set(row++, {curve.rate(age[j], width[j]),
                       curve.cumulative(age[j] + width[j])});
    }
  }
  return rows.list();
}
