#ifndef FECUNDR_CORE_FORECAST_COHORTS_H_
#define FECUNDR_CORE_FORECAST_COHORTS_H_

// Every cohort of a table: completed where it ends, or cut short for a test.

#include <vector>

#include "completion.h"

namespace fecundr {

inline constexpr Status kNoCompleteCohorts{"no_complete_cohorts"};
inline constexpr Status kCutInsideGroup{"cut_inside_group"};

struct CompletionRequest {
  CompletionMethod method;
  TrendConstants constants;
  TableKind kind;
  bool partial;     // is fertility zero outside the table's ages?
  Values cut_ages;  // for a backtest; otherwise empty
};

struct CohortRow {
  double cohort;
  double cut_age;
  Children observed;
  Children remaining;
  Children actual;  // the true remainder, in a backtest
  Status status;
};

struct PopulationCohorts {
  Status status;
  std::vector<CohortRow> rows{};
  double step = kMissing;
  double end_age = kMissing;
};

inline double cohort_year(const PeriodTable& table, int cohort) {
  return table.first_year + cohort * table.step - table.first_age;
}

inline std::vector<CohortRow> complete_table(const PeriodTable& table,
                                             CohortForecaster& forecaster,
                                             bool starts_late) {
  std::vector<CohortRow> rows;
  for (int cohort = -table.period_at(0, table.steps() - 1);
       cohort < table.periods; ++cohort) {
    int cut = table.steps();
    while (cut > 0 && std::isnan(forecaster.rate(cohort, cut - 1))) {
      --cut;
    }
    if (cut == 0) {
      continue;
    }
    Children observed = forecaster.observed(cohort, 0, cut);
    // Older cohorts may be ahead of this one by less than an age group.
    const int origin =
        std::min(table.period_at(cohort, cut), table.periods) - 1;
    Children remaining = forecaster.remaining(cohort, cut, origin);
    if (starts_late || std::isnan(forecaster.rate(cohort, 0))) {
      observed = no_children(kMissingFirstAges);
    }
    rows.push_back({cohort_year(table, cohort), table.age_at(cut), observed,
                    remaining, no_children(kOk),
                    observed.status.ok() ? remaining.status : observed.status});
  }
  return rows;
}

inline PopulationCohorts backtest_table(const PeriodTable& table,
                                        CohortForecaster& forecaster,
                                        Values cut_ages) {
  PopulationCohorts result;
  for (const double age : cut_ages) {
    const int cut = table.steps_in(age - table.first_age);
    if (!is_whole((age - table.first_age) / table.stride()) || cut < 1 ||
        cut >= table.steps()) {
      return {kCutInsideGroup};
    }
    for (int cohort = 0;
         table.period_at(cohort, table.steps() - 1) < table.periods; ++cohort) {
      const Children observed = forecaster.observed(cohort, 0, cut);
      const Children actual = forecaster.observed(cohort, cut, table.steps());
      if (observed.status.ok() && actual.status.ok()) {
        const Children remaining =
            forecaster.remaining(cohort, cut, table.period_at(cohort, cut - 1));
        result.rows.push_back({cohort_year(table, cohort), age, observed,
                               remaining, actual, remaining.status});
      }
    }
  }
  result.status = result.rows.empty() ? kNoCompleteCohorts : kOk;
  return result;
}

inline PopulationCohorts population_cohorts(const Schedule& rows, Values year,
                                            const CompletionRequest& request) {
  const PeriodTable table = period_table(rows, year, request.kind);
  if (!table.status.ok()) {
    return {table.status};
  }
  const double table_end = table.age_at(table.steps());
  // Age 49 reached in the year ends at 49.5.
  const bool ends_early =
      !request.partial && table_end < kLastFertileAge - 0.5 - kAgeTolerance;
  const double end_age = ends_early ? kLastFertileAge : table_end;
  const bool starts_late =
      !request.partial && table.first_age > kFirstFertileAge + kAgeTolerance;
  const bool testing = !request.cut_ages.empty();
  // Only Gompertz's curve can do without other cohorts' older ages.
  if (testing ? starts_late || ends_early
              : ends_early && request.method != CompletionMethod::kGompertz) {
    return {kPartialAges};
  }
  CohortForecaster forecaster(table, request.method, request.constants,
                              end_age);
  PopulationCohorts result =
      testing ? backtest_table(table, forecaster, request.cut_ages)
              : PopulationCohorts{
                    kOk, complete_table(table, forecaster, starts_late)};
  result.step = table.stride();
  result.end_age = end_age;
  return result;
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_FORECAST_COHORTS_H_
