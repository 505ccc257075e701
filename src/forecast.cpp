#include "base_glue.h"
#include "core/forecast/backtest.h"
#include "core/forecast/cohorts.h"
#include "core/schedule/summary.h"

using namespace fecundr;

// A group of `populations` holds all of one population's rows. `cut_ages` are
// given for a backtest, and `tuning` only to try other constants of the trend.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_complete_cohorts(const Rcpp::List& populations,
                                const Rcpp::NumericVector& year, bool cohorts,
                                int method, bool partial,
                                const Rcpp::NumericVector& cut_ages,
                                const Rcpp::NumericVector& tuning,
                                const Rcpp::List& control) {
  const Batch batch(populations);
  const Values years = values(year);
  CompletionRequest request{
      static_cast<CompletionMethod>(method),
      {},
      cohorts ? TableKind::kCohorts : TableKind::kDiagonals,
      partial,
      values(cut_ages)};
  if (tuning.size() == 5) {
    request.constants = {tuning[0], tuning[1], tuning[2], tuning[3], tuning[4]};
  }
  std::vector<PopulationCohorts> results(batch.size());
  run_batch(batch.size(), control, [&](int i) {
    results[i] =
        population_cohorts(batch.schedule(i), batch.part(years, i), request);
  });
  std::vector<Status> table_status;
  std::vector<Status> status;
  for (const PopulationCohorts& result : results) {
    table_status.push_back(result.status);
    for (const CohortRow& row : result.rows) {
      status.push_back(row.status);
    }
  }
  const Columns rows(static_cast<int>(status.size()),
                     {"population", "step", "end_age", "cohort", "cut_age",
                      "observed", "observed_variance", "remaining",
                      "remaining_variance", "actual", "actual_variance"});
  int next = 0;
  for (int i = 0; i < batch.size(); ++i) {
    for (const CohortRow& row : results[i].rows) {
      rows.set(next++,
               {i + 1.0, results[i].step, results[i].end_age, row.cohort,
                row.cut_age, row.observed.mean, row.observed.variance,
                row.remaining.mean, row.remaining.variance, row.actual.mean,
                row.actual.variance});
    }
  }
  return Rcpp::List::create(
      Rcpp::Named("rows") = rows.list(),
      Rcpp::Named("status") = status_codes(status),
      Rcpp::Named("table_status") = status_codes(table_status));
}

namespace {

// From R's forecast_model().
ForecastModel forecast_model(const Rcpp::List& model) {
  return {static_cast<ForecastMethod>(element(model, "method")[0]),
          element(model, "coefficients"), element(model, "errors"),
          element(model, "z")[0]};
}

std::vector<PeriodTable> forecast_windows(const Batch& batch, Values years,
                                          bool partial,
                                          const Rcpp::List& control) {
  std::vector<PeriodTable> windows(batch.size());
  run_batch(batch.size(), control, [&](int i) {
    const Schedule rows = batch.schedule(i);
    windows[i] =
        forecast_window(rows, batch.part(years, i), rows.size(), partial);
  });
  return windows;
}

// How far a population's forecast goes, for R to judge.
struct Extremes {
  double total = 0;  // the highest
  double rate = 0;
  bool collapsed = false;
};

// Fills a population's rows, step after step.
Extremes write_forecast(PeriodForecaster& forecaster, BandTarget target,
                        int steps, const Columns& rows, int row) {
  const PeriodTable& table = forecaster.table();
  const int ages = target == BandTarget::kTotal ? 1 : table.ages;
  const Output age = rows.column(1);
  const Output value = rows.column(3);
  const Output lower = rows.column(4);
  const Output upper = rows.column(5);
  Extremes extremes;
  for (int step = 1; step <= steps; ++step) {
    const int years = step * nearest(table.step);
    forecaster.move_to(years);
    extremes.total = std::max(extremes.total, forecaster.total().value);
    extremes.collapsed = extremes.collapsed || forecaster.has_collapsed();
    std::fill_n(&rows.column(0)[row], ages, last_year(table) + years);
    std::fill_n(&rows.column(2)[row], ages, table.width);
    for (int a = 0; a < ages; ++a, ++row) {
      const Band band = forecaster.band(target, a);
      age[row] = table.first_age + a * table.width;
      value[row] = to_r(band.value);
      lower[row] = to_r(band.lower);
      upper[row] = to_r(band.upper);
      if (target == BandTarget::kRate) {
        extremes.rate = std::max(extremes.rate, band.value);
      }
    }
  }
  return extremes;
}

}  // namespace

// Each population has `sizes` rows. One that has no usable window has a single
// row, for all ages of the year after its last, so that results stay schedules.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_forecast_periods(const Rcpp::List& populations,
                                const Rcpp::NumericVector& year,
                                const Rcpp::List& model, int target,
                                int horizon, bool partial,
                                const Rcpp::List& control) {
  const Batch batch(populations);
  const Values years = values(year);
  const ForecastModel request = forecast_model(model);
  const auto band = static_cast<BandTarget>(target);
  std::vector<PeriodTable> windows =
      forecast_windows(batch, years, partial, control);
  std::vector<Status> status(batch.size());
  std::vector<int> starts(batch.size() + 1);
  const Columns each(batch.size(), {"size", "origin", "last_total"});
  const Columns extremes(batch.size(), {"total", "rate", "collapsed"});
  for (int i = 0; i < batch.size(); ++i) {
    const PeriodTable& window = windows[i];
    const int steps = horizon / nearest(window.step);
    status[i] =
        window.status.ok() && steps == 0 ? kShortHorizon : window.status;
    const int size =
        status[i].ok() ? steps * (band == BandTarget::kTotal ? 1 : window.ages)
                       : 1;
    starts[i + 1] = starts[i] + size;
    each.set(i, {static_cast<double>(size), last_year(window),
                 status[i].ok()
                     ? window.width * period_sum(window, window.periods - 1)
                     : kMissing});
  }
  const Columns rows(starts.back(),
                     {"year", "age", "width", "value", "lower", "upper"});
  run_batch(batch.size(), control, [&](int i) {
    if (!status[i].ok()) {
      rows.set(starts[i], {batch.part(years, i).back() + 1, kFirstFertileAge,
                           kLastFertileAge - kFirstFertileAge});
      return;
    }
    const int steps = horizon / nearest(windows[i].step);
    PeriodForecaster forecaster(std::move(windows[i]), request,
                                !is_sample(batch.schedule(i)));
    status[i] = forecaster.status();
    const Extremes most =
        write_forecast(forecaster, band, steps, rows, starts[i]);
    extremes.set(i, {most.total, most.rate, most.collapsed ? 1.0 : 0.0});
  });
  return Rcpp::List::create(Rcpp::Named("rows") = rows.list(),
                            Rcpp::Named("populations") = each.list(),
                            Rcpp::Named("extremes") = extremes.list(),
                            Rcpp::Named("status") = status_codes(status));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_backtest_periods(const Rcpp::List& populations,
                                const Rcpp::NumericVector& year,
                                const Rcpp::List& model, int horizon,
                                const Rcpp::NumericVector& origins,
                                bool partial, const Rcpp::List& control) {
  const Batch batch(populations);
  const Values years = values(year);
  const ForecastModel method = forecast_model(model);
  const BacktestRequest request{horizon, partial, values(origins)};
  std::vector<PopulationBacktest> results(batch.size());
  run_batch(batch.size(), control, [&](int i) {
    results[i] = backtest_periods(batch.schedule(i), batch.part(years, i),
                                  method, request);
  });
  std::vector<Status> status;
  int size = 0;
  for (const PopulationBacktest& result : results) {
    status.push_back(result.status);
    size += static_cast<int>(result.rows.size());
  }
  const Columns rows(size, {"population", "origin", "horizon", "tfr", "lower",
                            "upper", "actual", "rate_rmse", "rate_coverage"});
  int next = 0;
  for (int i = 0; i < batch.size(); ++i) {
    for (const TestedForecast& row : results[i].rows) {
      rows.set(next++, {i + 1.0, row.origin, row.horizon, row.total.value,
                        row.total.lower, row.total.upper, row.actual,
                        row.rate_rmse, row.rate_coverage});
    }
  }
  return Rcpp::List::create(Rcpp::Named("rows") = rows.list(),
                            Rcpp::Named("status") = status_codes(status));
}

// What the pooled regression is fitted on: for each age of each population's
// last period, the rate that a forecast starts from, and the terms. Every
// population must have a window.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_pooled_terms(const Rcpp::List& populations,
                            const Rcpp::NumericVector& year,
                            const Rcpp::List& control) {
  const Batch batch(populations);
  const std::vector<PeriodTable> windows =
      forecast_windows(batch, values(year), false, control);
  int size = 0;
  for (const PeriodTable& window : windows) {
    if (!window.status.ok()) {
      Rcpp::stop("A population has no window.");
    }
    size += window.ages;
  }
  std::vector<const char*> names(kTermNames.begin(), kTermNames.end());
  names.push_back("start");
  const Columns rows(size, names);
  int row = 0;
  for (const PeriodTable& window : windows) {
    const RecentRates recent(window);
    const PooledTerms terms = pooled_terms(recent, window.step);
    for (int a = 0; a < window.ages; ++a, ++row) {
      int column = 0;
      for (const double term : terms.common) {
        rows.column(column++)[row] = term;
      }
      for (const double term : terms.by_age[a]) {
        rows.column(column++)[row] = term;
      }
      rows.column(column)[row] = recent.level[a];
    }
  }
  return rows.list();
}

// Each schedule's total fertility, where its rates give one.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_period_totals(const Rcpp::List& schedules,
                                      bool partial) {
  const Batch batch(schedules);
  Rcpp::NumericVector totals = missing_numbers(batch.size());
  for (int i = 0; i < batch.size(); ++i) {
    const Schedule rows = batch.schedule(i);
    const KnownRange known = known_range(rows.rate);
    if (completeness(rows, known).ok()) {
      totals[i] = total_children(rows.slice(known.from, known.to));
    } else if (partial) {
      totals[i] = to_r(total_children(rows));
    }
  }
  return totals;
}
