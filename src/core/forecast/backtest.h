#ifndef FECUNDR_CORE_FORECAST_BACKTEST_H_
#define FECUNDR_CORE_FORECAST_BACKTEST_H_

// Forecasts from a population's earlier periods, set beside what followed.

#include <algorithm>
#include <cmath>
#include <vector>

#include "periods.h"

namespace fecundr {

inline constexpr Status kTooFewPeriods{"too_few_periods"};

struct BacktestRequest {
  int horizon;
  bool partial;
  Values origins;  // sorted; if empty, every period with enough of a past
};

struct TestedForecast {
  double origin;
  double horizon;
  Band total;
  double actual;
  double rate_rmse;
  double rate_coverage;
};

struct PopulationBacktest {
  Status status;
  std::vector<TestedForecast> rows{};
};

// The rows of `year` at the ages of `table`; none unless all have a rate.
inline Schedule outcome(const Schedule& year, const PeriodTable& table) {
  const int from = first_row_from(year.age, table.first_age);
  if (from + table.ages > year.size()) {
    return {};
  }
  const Schedule rows = year.slice(from, from + table.ages);
  for (int a = 0; a < table.ages; ++a) {
    if (std::isnan(rows.rate[a]) || rows.width[a] != table.width ||
        std::abs(rows.age[a] - table.first_age - a * table.width) >
            kAgeTolerance) {
      return {};
    }
  }
  return rows;
}

inline TestedForecast tested(const PeriodForecaster& forecaster, int years,
                             const Schedule& actual) {
  double total = 0;
  double squares = 0;
  double held = 0;
  for (int a = 0; a < actual.size(); ++a) {
    const Band band = forecaster.band(BandTarget::kRate, a);
    total += actual.children(a);
    squares += std::pow(band.value - actual.rate[a], 2);
    held += band.holds(actual.rate[a]) ? 1 : 0;
  }
  return {last_year(forecaster.table()),
          static_cast<double>(years),
          forecaster.total(),
          total,
          std::sqrt(squares / actual.size()),
          held / actual.size()};
}

// What followed was measured with error too, so here all noise recurs.
inline PopulationBacktest backtest_periods(const Schedule& rows, Values year,
                                           const ForecastModel& model,
                                           const BacktestRequest& request) {
  PopulationBacktest result;
  for (int end = 1; end < rows.size(); ++end) {
    const double origin = year[end - 1];
    if (year[end] == origin ||
        (request.origins.empty()
             ? origin - year[0] < kYearlyPace.long_periods - 1
             : !std::binary_search(request.origins.begin(),
                                   request.origins.end(), origin))) {
      continue;
    }
    const PeriodTable window =
        forecast_window(rows, year, end, request.partial);
    if (!window.status.ok() ||
        std::abs(last_year(window) - origin) > kAgeTolerance) {
      continue;
    }
    PeriodForecaster forecaster(window, model, true);
    const int step = nearest(window.step);
    for (int years = step; forecaster.status().ok() && years <= request.horizon;
         years += step) {
      const Schedule actual =
          outcome(rows_of_year(rows, year, origin + years), window);
      if (actual.size() > 0) {
        forecaster.move_to(years);
        result.rows.push_back(tested(forecaster, years, actual));
      }
    }
  }
  if (result.rows.empty()) {
    const Status whole =
        forecast_window(rows, year, rows.size(), request.partial).status;
    result.status = whole.ok() ? kTooFewPeriods : whole;
  }
  return result;
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_FORECAST_BACKTEST_H_
