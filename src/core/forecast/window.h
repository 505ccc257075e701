#ifndef FECUNDR_CORE_FORECAST_WINDOW_H_
#define FECUNDR_CORE_FORECAST_WINDOW_H_

// The recent periods that a forecast of periods reads. A population's rows come
// sorted by year and then by age.

#include <algorithm>
#include <cmath>
#include <vector>

#include "period_table.h"

namespace fecundr {

inline constexpr Status kLastPeriodIncomplete{"last_period_incomplete"};
inline constexpr double kYearlyMemory = 11;  // years before the last
inline constexpr double kFiveYearlyMemory = 25;

// The first row of the year `wanted`, or of a later one.
inline int first_row_from(Values year, double wanted) {
  return static_cast<int>(
      std::lower_bound(year.begin(), year.end(), wanted - kAgeTolerance) -
      year.begin());
}

inline Schedule rows_of_year(const Schedule& rows, Values year, double wanted) {
  return rows.slice(first_row_from(year, wanted),
                    first_row_from(year, wanted + 2 * kAgeTolerance));
}

// Cuts a table down to `ages` groups from `first_age`.
inline void keep_ages(PeriodTable& table, double first_age, int ages) {
  const int skipped = nearest((first_age - table.first_age) / table.width);
  for (auto* cells : {&table.rates, &table.variances, &table.shared}) {
    if (ages < table.ages && !cells->empty()) {
      for (int cell = 0; cell < table.periods * ages; ++cell) {
        (*cells)[cell] =
            (*cells)[cell / ages * table.ages + skipped + cell % ages];
      }
      cells->resize(static_cast<std::size_t>(table.periods) * ages);
    }
  }
  table.first_age = first_age;
  table.ages = ages;
}

// Joins each age's rates across the periods that lack it. Before it was first
// seen it stands at that value, so that its arrival does not look like a trend.
inline void fill_gaps(PeriodTable& table) {
  for (int a = 0; a < table.ages; ++a) {
    const auto rate = [&](int t) -> double& {
      return table.rates[t * table.ages + a];
    };
    for (int t = table.periods - 2; t >= 0; --t) {
      if (std::isnan(rate(t))) {
        int seen = t - 1;
        while (seen >= 0 && std::isnan(rate(seen))) {
          --seen;
        }
        rate(t) = rate(t + 1);
        rate(t) += seen < 0 ? 0 : (rate(seen) - rate(t)) / (t + 1 - seen);
      }
    }
  }
}

// The periods up to the last that has a rate before row `end`, at that period's
// ages. Older rows play no part, so they may be of any form.
inline PeriodTable forecast_window(const Schedule& rows, Values year, int end,
                                   bool partial) {
  while (end > 0 && std::isnan(rows.rate[end - 1])) {
    --end;
  }
  PeriodTable table;
  if (end == 0) {
    table.status = kMissingRate;
    return table;
  }
  const auto read = [&](double memory) {
    const int from = first_row_from(year, year[end - 1] - memory);
    return period_table(rows.slice(from, end), year.slice(from, end),
                        TableKind::kPeriods);
  };
  table = read(kYearlyMemory);
  if (!table.status.ok()) {
    return table;
  }
  if (table.step == kLongPeriod || table.periods == 1) {
    const PeriodTable longer = read(kFiveYearlyMemory);
    if (longer.status.ok() && longer.step == kLongPeriod) {
      table = longer;
    }
  }
  const Schedule last = rows_of_year(rows, year, year[end - 1]);
  const KnownRange known = known_range(last.rate);
  const Status covered = completeness(last, known);
  const int ages = known.to - known.from;
  if (known.has_hole || (!covered.ok() && ages < table.ages)) {
    table.status = kLastPeriodIncomplete;
  } else if (!covered.ok() && !partial) {
    table.status = covered;
  } else {
    keep_ages(table, last.age[known.from], ages);
  }
  return table;
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_FORECAST_WINDOW_H_
