// Census methods, and Coale's models of marriage and marital fertility.

#include "core/marital.h"
#include "core/pf_ratio.h"
#include "core/step_table.h"
#include "core/zaba.h"
#include "glue.h"

using namespace fecundr;

namespace {

// An element of a list of double vectors.
Values element(const Rcpp::List& list, const char* name) {
  SEXP cells = list[name];
  return {REAL(cells), Rf_length(cells)};
}

Span<const int> zaba_sets(const Rcpp::List& plan, const char* name) {
  SEXP cells = plan[name];
  return {INTEGER(cells), Rf_length(cells)};
}

// R's zaba_plan() as plain memory.
struct ZabaPlan {
  Standard standard;
  ZabaMethod method;
  Span<const int> first, f_sets, p_sets, f_tried, p_tried;

  explicit ZabaPlan(const Rcpp::List& plan)
      : standard{element(plan, "age"), element(plan, "gompit")},
        method(standard, element(plan, "parity"), element(plan, "shift")[0]),
        first(zaba_sets(plan, "first")),
        f_sets(zaba_sets(plan, "f_sets")),
        p_sets(zaba_sets(plan, "p_sets")),
        f_tried(zaba_sets(plan, "f_tried")),
        p_tried(zaba_sets(plan, "p_tried")) {}
};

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

// `first` is each schedule's row for ages 15-19, from 0, or -1 if it lacks one
// of the seven groups.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_pf_ratio(const Rcpp::List& schedules,
                        const Rcpp::IntegerVector& first,
                        const Rcpp::IntegerVector& used,
                        const Rcpp::List& coefficients,
                        const Rcpp::List& control) {
  const Batch batch(schedules);
  const Span<const int> starts = values(first);
  const Span<const int> marks = values(used);
  const PfCoefficients with{
      element(coefficients, "a"), element(coefficients, "b"),
      element(coefficients, "c"), element(coefficients, "x"),
      element(coefficients, "y"), element(coefficients, "z")};
  const Columns rows(batch.rows(), {"rate", "k", "shifted_rate", "cumulated",
                                    "parity_equivalent", "pf_ratio"});
  std::vector<Status> status(batch.size(), kPartialAges);
  run_batch(batch.size(), control, [&](int i) {
    const int from = starts[i];
    if (from < 0) {
      return;
    }
    const Schedule all = batch.schedule(i);
    const PfWorking work =
        pf_working(all.slice(from, from + kCensusGroups), marks, with);
    status[i] = work.status;
    for (int row = 0; status[i].ok() && row < all.size(); ++row) {
      const int j = row - from;
      if (j < 0 || j >= kCensusGroups) {
        rows.set(batch.first_row(i) + row,
                 {work.k * all.rate[row], work.k, all.rate[row]});
      } else {
        rows.set(batch.first_row(i) + row,
                 {work.k * work.shifted[j], work.k, work.shifted[j],
                  work.cumulated[j], work.equivalent[j], work.ratio[j]});
      }
    }
  });
  return Rcpp::List::create(Rcpp::Named("rows") = rows.list(),
                            Rcpp::Named("status") = status_codes(status));
}

// The points are twelve for each schedule: F, then P.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_zaba(const Rcpp::List& schedules, const Rcpp::List& settings,
                        const Rcpp::List& control) {
  const Batch batch(schedules);
  const ZabaPlan plan(settings);
  const Columns fits(batch.size(),
                     {"alpha", "beta", "tfr", "tfr_low", "tfr_high", "rmse",
                      "points", "f_set", "p_set", "intercept"});
  const Columns points(batch.size() * 2 * kZabaPoints, {"g", "z_less_e"});
  const Columns rows(batch.rows(), {"rate", "parity"});
  std::vector<Status> status(batch.size(), kPartialAges);
  run_batch(batch.size(), control, [&](int i) {
    if (plan.first[i] < 0) {
      return;
    }
    const Schedule all = batch.schedule(i);
    const ZabaSeries f = plan.method.f(all, plan.first[i]);
    const ZabaSeries p = plan.method.p(all, plan.first[i]);
    for (int j = 0; j < kZabaPoints; ++j) {
      points.set(2 * i * kZabaPoints + j, {f.scale.g[j], f.y[j]});
      points.set((2 * i + 1) * kZabaPoints + j, {p.scale.g[j], p.y[j]});
    }
    const ZabaFit fit = ZabaChoices(f, plan.f_sets, p, plan.p_sets).best();
    status[i] = fit.status;
    if (!status[i].ok()) {
      return;
    }
    const auto [low, high] =
        ZabaChoices(f, plan.f_tried, p, plan.p_tried).reasonable_totals();
    const Line model{fit.alpha, fit.line.slope};
    fits.set(i,
             {fit.alpha, model.slope, fit.total, low, high, fit.rmse,
              static_cast<double>(fit.points), static_cast<double>(fit.f_set),
              static_cast<double>(fit.p_set), fit.line.intercept});
    const RelationalCurve curve{plan.standard, model, fit.total,
                                plan.standard.age[0], plan.standard.age.back()};
    for (int row = 0; row < all.size(); ++row) {
      const int j = row - plan.first[i];
      rows.set(batch.first_row(i) + row,
               {curve.rate(all.age[row], all.width[row]),
                j >= 0 && j < kCensusGroups
                    ? fit.total * inverse_gompit(model(p.scale.gompits[j]))
                    : kMissing});
    }
  });
  return Rcpp::List::create(Rcpp::Named("fits") = fits.list(),
                            Rcpp::Named("points") = points.list(),
                            Rcpp::Named("rows") = rows.list(),
                            Rcpp::Named("status") = status_codes(status));
}

// Room is left for every pairing; `schedule` is NA in the rows not needed.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_zaba_choices(const Rcpp::List& schedules,
                            const Rcpp::List& settings,
                            const Rcpp::List& control) {
  const Batch batch(schedules);
  const ZabaPlan plan(settings);
  const int each = plan.f_tried.size() * plan.p_tried.size();
  const Columns rows(batch.size() * each,
                     {"schedule", "f_set", "p_set", "points", "alpha", "beta",
                      "tfr", "rmse", "reasonable"});
  run_batch(batch.size(), control, [&](int i) {
    if (plan.first[i] < 0) {
      return;
    }
    const Schedule all = batch.schedule(i);
    const ZabaChoices choices(plan.method.f(all, plan.first[i]), plan.f_tried,
                              plan.method.p(all, plan.first[i]), plan.p_tried);
    int row = i * each;
    for (const ZabaFit& fit : choices.fits) {
      rows.set(row++,
               {i + 1.0, static_cast<double>(fit.f_set),
                static_cast<double>(fit.p_set), static_cast<double>(fit.points),
                fit.alpha, fit.line.slope, fit.total, fit.rmse,
                static_cast<double>(choices.is_reasonable(fit))});
    }
  });
  return rows.list();
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_step_means(double first_age, double step,
                                   const Rcpp::NumericVector& levels,
                                   const Rcpp::NumericVector& age,
                                   const Rcpp::NumericVector& width) {
  const StepTable table{first_age, step, values(levels)};
  Rcpp::NumericVector means = missing_numbers(age.size());
  for (R_xlen_t i = 0; i < age.size(); ++i) {
    means[i] = table.mean(age[i], width[i]);
  }
  return means;
}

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
