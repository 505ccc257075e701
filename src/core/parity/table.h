#ifndef FECUNDR_CORE_PARITY_TABLE_H_
#define FECUNDR_CORE_PARITY_TABLE_H_

// Fertility tables by age and parity, by the rules of the Human Fertility
// Database, on a radix of one woman.

#include <algorithm>
#include <cmath>
#include <vector>

#include "../base/columns.h"

namespace fecundr {

inline constexpr Status kUnseenYouth{"late_start"};
inline constexpr Status kThinCells{"thin_cells"};
inline constexpr Status kNegativeWomen{"negative_women"};

// Cells run through the single ages of the first order, then of the second, and
// so on. Order k, from 0, is a birth to a woman of parity k.
struct ParityGrid {
  int orders = 0;
  int ages = 0;
  double first_age = 0.0;
  bool open = true;  // does the last order take in all higher ones?

  int cell(int order, int age) const { return order * ages + age; }
  bool has_exits(int order) const { return !open || order < orders - 1; }
};

struct ParityColumns {
  Output rate;         // m
  Output probability;  // q
  Output women;        // l
  Output lived;        // L
  Output births;       // b
  Output born_before;  // Sb
};

// The ages that a table can be carried through: all up to the last one seen.
// Before age 15, an age that was not seen has no births.
struct SeenAges {
  int end = 0;
  Status status;
};

template <typename IsSeen>
SeenAges seen_ages(const ParityGrid& grid, IsSeen is_seen) {
  SeenAges seen{grid.ages, kOk};
  while (seen.end > 0 && !is_seen(seen.end - 1)) {
    --seen.end;
  }
  if (seen.end == 0 || grid.first_age > kFirstFertileAge + kAgeTolerance) {
    return {0, seen.end == 0 ? kMissingRate : kUnseenYouth};
  }
  bool started = false;
  for (int age = 0; age < seen.end; ++age) {
    if (is_seen(age)) {
      started = true;
    } else if (grid.first_age + age > kFirstFertileAge - kAgeTolerance) {
      return {0, started ? kMissingRate : kUnseenYouth};
    }
  }
  return seen;
}

// Births over person-years at risk, left missing where the sample has `thin`
// person-years or fewer, or the rate would be 1 or more.
inline SeenAges conditional_rates(const ParityGrid& grid, Values births,
                                  Values at_risk, Values sample, double thin,
                                  Output rate) {
  constexpr double kMostSetAside = 0.02;
  SeenAges seen = seen_ages(grid, [&](int age) {
    double women = 0.0;
    for (int order = 0; order < grid.orders; ++order) {
      const int cell = grid.cell(order, age);
      women += std::isnan(births[cell]) ? kMissing : at_risk[cell];
    }
    return women > 0.0;
  });
  double all = 0.0;
  double set_aside = 0.0;
  for (int cell = 0; cell < births.size(); ++cell) {
    if (cell % grid.ages < seen.end && !std::isnan(births[cell])) {
      all += births[cell];
      if (sample[cell] > thin && births[cell] < at_risk[cell]) {
        rate[cell] = births[cell] / at_risk[cell];
      } else {
        set_aside += births[cell];
      }
    }
  }
  if (set_aside > kMostSetAside * all) {
    seen.status = kThinCells;
  }
  return seen;
}

// Published conditional rates are missing wherever women are few, so an age
// counts as seen if any order has one.
inline SeenAges published_rates(const ParityGrid& grid, Values given,
                                Output rate) {
  std::copy(given.begin(), given.end(), rate.begin());
  return seen_ages(grid, [&](int age) {
    bool known = false;
    for (int order = 0; order < grid.orders; ++order) {
      known = known || !std::isnan(given[grid.cell(order, age)]);
    }
    return known;
  });
}

// Carries the women through the ages. `step(cell, order, women, entries)` fills
// the cell and gives its births; `entries` are those of the order before.
template <typename Step>
void walk_parities(const ParityGrid& grid, int ages, const ParityColumns& table,
                   Step step) {
  std::vector<double> born(grid.orders);
  for (int age = 0; age < ages; ++age) {
    double reached = 1.0;
    double entries = 0.0;
    for (int order = 0; order < grid.orders; ++order) {
      const int cell = grid.cell(order, age);
      table.born_before[cell] = born[order];
      table.women[cell] = reached - (grid.has_exits(order) ? born[order] : 0.0);
      entries = step(cell, order, table.women[cell], entries);
      table.births[cell] = entries;
      reached = born[order];
      born[order] += entries;
    }
  }
}

inline double years_at_parity(double women, double entries, double exits) {
  return women + 0.5 * (entries - exits);
}

// From the conditional rates in table.rate; a missing one counts as zero.
inline void period_table(const ParityGrid& grid, int ages,
                         const ParityColumns& table) {
  double leaving = 0.0;
  walk_parities(grid, ages, table,
                [&](int cell, int order, double women, double /*entries*/) {
                  const bool known = !std::isnan(table.rate[cell]);
                  const double m = known ? table.rate[cell] : 0.0;
                  const double q = m / (1.0 + 0.5 * m);
                  const double arriving = order == 0 ? 0.0 : leaving;
                  leaving = grid.has_exits(order) ? women * q : 0.0;
                  table.probability[cell] = known ? q : kMissing;
                  table.lived[cell] = years_at_parity(women, arriving, leaving);
                  return table.lived[cell] * m;
                });
}

// From a cohort's births of each order per woman of any parity.
inline Status cohort_table(const ParityGrid& grid, Values rate,
                           const ParityColumns& table) {
  // Rounding and migration can leave a parity a little below empty.
  constexpr double kLeastWomen = -0.005;
  constexpr double kNobody = 1e-12;
  const SeenAges seen = seen_ages(grid, [&](int age) {
    double sum = 0.0;
    for (int order = 0; order < grid.orders; ++order) {
      sum += rate[grid.cell(order, age)];
    }
    return !std::isnan(sum);
  });
  Status status = seen.status;
  walk_parities(
      grid, seen.end, table,
      [&](int cell, int order, double women, double entries) {
        const double births = std::isnan(rate[cell]) ? 0.0 : rate[cell];
        const double exits = grid.has_exits(order) ? births : 0.0;
        const double lived = years_at_parity(women, entries, exits);
        table.lived[cell] = lived;
        table.probability[cell] = women > kNobody ? births / women : kMissing;
        table.rate[cell] = lived > kNobody ? births / lived : kMissing;
        if (women + entries - exits < kLeastWomen) {
          status = kNegativeWomen;
        }
        return births;
      });
  return status;
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_PARITY_TABLE_H_
