#include "core/forecast/cohorts.h"

#include "base_glue.h"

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
