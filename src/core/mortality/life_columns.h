#ifndef FECUNDR_CORE_MORTALITY_LIFE_COLUMNS_H_
#define FECUNDR_CORE_MORTALITY_LIFE_COLUMNS_H_

// From whichever life-table columns a user has, to person-years per birth.

#include <algorithm>
#include <cmath>
#include <vector>

#include "first_loss.h"
#include "gompertz_survival.h"
#include "life_table.h"

namespace fecundr {

inline constexpr Status kRisingSurvival{"rising_survival"};
inline constexpr Status kUnknownRadix{"unknown_radix"};
inline constexpr Status kAboveRadix{"above_radix"};
inline constexpr Status kMixedRadix{"mixed_radix"};

// A column that may be absent, and that is NaN past its ends.
struct OptionalColumn {
  Values cells;

  double operator[](int i) const {
    return i >= 0 && i < cells.size() ? cells[i] : kMissing;
  }
  bool has(int i) const { return !std::isnan((*this)[i]); }
};

struct LifeColumns {
  Values age;
  Values width;
  OptionalColumn survivors;   // lx
  OptionalColumn years;       // Lx
  OptionalColumn death_rate;  // mx
  OptionalColumn expectancy;  // ex
  OptionalColumn survival;    // to the midpoint, per birth
  OptionalColumn dying;       // qx
  OptionalColumn separation;  // ax
  double male_share = 0.0;    // 0 for women, 1 for men, and a half for both

  int last() const { return age.size() - 1; }
  bool from_birth() const { return age[0] < kAgeTolerance; }
  double level(int i) const { return years[i] / width[i]; }
};

// Years lived in an interval by those who die in it, where deaths crowd into
// its start: Coale and Demeny's rule. NaN at other ages, and where the table
// has no peak of infant deaths.
inline double childhood_separation(const LifeColumns& table, int i) {
  if (i > 1 || table.last() < 1 || !table.from_birth() ||
      table.width[0] != 1.0 || (i == 1 && table.width[1] != 4.0)) {
    return kMissing;
  }
  const auto rate = [&table](int j) {
    return table.death_rate.has(j)
               ? table.death_rate[j]
               : std::log(table.survivors[j] / table.survivors[j + 1]) /
                     table.width[j];
  };
  const double infant = rate(0);
  if (!(infant > 1.01 * rate(1))) {
    return kMissing;
  }
  const auto by_sex = [&table](double girls, double boys) {
    return girls + table.male_share * (boys - girls);
  };
  if (infant >= 0.107) {
    return i == 0 ? by_sex(0.350, 0.330) : by_sex(1.361, 1.352);
  }
  return i == 0 ? by_sex(0.053 + 2.800 * infant, 0.045 + 2.684 * infant)
                : by_sex(1.522 - 1.518 * infant, 1.651 - 2.816 * infant);
}

// The table's own ax, or else that rule.
inline double known_separation(const LifeColumns& table, int i) {
  return table.separation.has(i) ? table.separation[i]
                                 : childhood_separation(table, i);
}

// Person-years in a closed interval for each who enters it, from its rate.
inline double years_per_entrant(const LifeColumns& table, int i) {
  const double rate = table.death_rate[i];
  const double width = table.width[i];
  const double separation = known_separation(table, i);
  if (separation * rate < 1.0) {
    return width / (1.0 + (width - separation) * rate);
  }
  return rate == 0.0 ? width : -std::expm1(-rate * width) / rate;
}

struct Radix {
  double births = 1.0;
  bool assumed = false;  // nothing at age 0 bears it out
  bool estimated = false;
};

// The share of its first interval that a newborn child fails to live, from mx
// or qx.
inline double first_interval_loss(const LifeColumns& table) {
  constexpr double kUsualShareLived = 0.25;
  if (table.death_rate.has(0)) {
    return 1.0 - years_per_entrant(table, 0) / table.width[0];
  }
  return table.dying[0] *
         (1.0 - (table.separation.has(0) ? table.separation[0] / table.width[0]
                                         : kUsualShareLived));
}

// With Lx alone: the power of ten `round`, if it suits the next ages.
inline Radix radix_of_years(const LifeColumns& table, double round) {
  const FirstLoss loss = first_loss(table.age, table.width, table.years.cells);
  const double implied = 1.0 - table.level(0) / round;
  if (implied >= loss.least - 1e-9 && implied <= loss.most) {
    return {round, round > 1.0};
  }
  return {table.level(0) / (1.0 - loss.usual), false, true};
}

// NaN where the table does not settle it.
inline Radix find_radix(const LifeColumns& table) {
  if (table.from_birth() && table.survivors.has(0)) {
    return {table.survivors[0] > 0.0 ? table.survivors[0] : kMissing};
  }
  int first = 0;
  while (first < table.last() && !table.survivors.has(first) &&
         !table.years.has(first)) {
    ++first;
  }
  const bool counted = table.survivors.has(first);
  const double level = counted ? table.survivors[first] : table.level(first);
  if (std::isnan(level)) {
    return {};
  }
  const double round =
      std::max(1.0, std::pow(10.0, std::ceil(std::log10(level) - 1e-9)));
  const bool at_birth = first == 0 && table.from_birth();
  if (at_birth && level > 0.0) {
    const double loss = first_interval_loss(table);
    if (std::isnan(loss)) {
      return radix_of_years(table, round);
    }
    const double implied = level / (1.0 - loss);
    // The loss rests on a guess at ax, which is rougher in a wide interval.
    const double doubt = 0.002 + loss * (table.width[0] > 1.0 ? 0.7 : 0.2);
    return {std::abs(implied / round - 1.0) < doubt ? round : implied};
  }
  // A round number of survivors after birth marks a table that starts afresh.
  const bool restarted = counted && level > round * (1.0 - 1e-9) &&
                         table.survivors[table.last()] != level;
  const bool too_few = level <= 0.25 * round;
  return {restarted || too_few ? kMissing : round, round > 1.0};
}

inline bool ends_open(const LifeColumns& table, double radix) {
  const int i = table.last();
  const double alive = table.survivors[i];
  if (alive < 0.01 * radix || table.survival[i] < 0.01 ||
      table.level(i) > 1.001 * alive ||
      (i > 0 && table.level(i) > 1.5 * table.level(i - 1))) {
    return true;
  }
  const double dying = table.death_rate[i] * table.years[i] / alive;
  if (!std::isnan(dying)) {
    return dying > 0.98;
  }
  // Few outlive 90, so a table that gets that far is closed out whatever its
  // qx.
  if (table.dying[i] > 0.9999 || (table.dying.has(i) && table.age[i] < 90.0)) {
    return table.dying[i] > 0.9999;
  }
  // Taken as open, a table that was cut short would give lives far too short,
  // from Lx, or far too long, from mx.
  const double age = table.age[i];
  const bool cut_short =
      (age < 75.0 && i > 0 && table.level(i) < table.level(i - 1)) ||
      (age < 85.0 && age + 1.0 / table.death_rate[i] > 105.0);
  return age >= kOldAge && !cut_short && !table.survival.has(i);
}

// Expectation of life on entering the open group, from the best column to hand.
inline double open_expectancy(const LifeColumns& table) {
  const int i = table.last();
  const double alive = table.survivors[i];
  if (table.years[i] > 0.0 && alive > 0.0) {
    return table.years[i] / alive;
  }
  if (table.expectancy[i] > 0.0) {
    return table.expectancy[i];
  }
  if (table.death_rate[i] > 0.0) {
    return 1.0 / table.death_rate[i];
  }
  if (table.separation[i] > 0.0) {
    return table.separation[i];
  }
  if (alive == 0.0 || table.years[i] == 0.0 || table.survival.has(i)) {
    return 0.5 * table.width[i];
  }
  if (i < 2) {
    return kMissing;
  }
  const double step = table.width[i - 1];
  if (table.years.has(i)) {
    // The entrants lie on the line through the two groups before.
    const double level = table.level(i - 1);
    const double fall =
        (table.level(i - 2) - level) * step / (step + table.width[i - 2]);
    return level > 0.0 ? table.years[i] / std::max(level - fall, 0.25 * level)
                       : kMissing;
  }
  // Only lx is known: the last death rate goes on rising as adult rates do.
  constexpr double kAgeing = 0.1;
  const double rate = std::log(table.survivors[i - 1] / alive) / step;
  const GompertzMortality law{rate * std::exp(0.5 * kAgeing * step), kAgeing};
  return rate > 1e-6 ? law.years_lived(0.0, kInfinity) : kMissing;
}

// Survivors at each age and at the end of the table: lx, continued by qx.
inline std::vector<double> survivors_by_dying(const LifeColumns& table) {
  std::vector<double> alive(table.last() + 2);
  const bool starts = table.from_birth() && !table.years.has(0);
  double next = starts ? 1.0 : kMissing;
  for (int i = 0; i <= table.last() + 1; ++i) {
    alive[i] = table.survivors.has(i) ? table.survivors[i] : next;
    next = alive[i] * (1.0 - table.dying[i]);
  }
  return alive;
}

// A completed table, per birth. Those who enter and leave each interval are
// filled in only where there is room for them.
struct LifeOutput {
  Output lived;
  Output entering;
  Output leaving;
};

// Each row takes Lx, or else survival, or else lx, or else mx.
inline void fill_years_lived(const LifeColumns& table, double radix,
                             double open_years, const LifeOutput& out) {
  const Output lived = out.lived;
  double alive = table.from_birth() ? 1.0 : kMissing;
  for (int i = 0; i <= table.last(); ++i) {
    const double width = table.width[i];
    alive = table.survivors.has(i) ? table.survivors[i] / radix : alive;
    // Once all have died, a blank cell hides nothing.
    const double by_rate = alive == 0.0 ? 0.0
                           : table.death_rate.has(i)
                               ? alive * years_per_entrant(table, i)
                               : kMissing;
    if (table.years.has(i)) {
      lived[i] = table.years[i] / radix;
    } else if (table.survival.has(i)) {
      lived[i] = table.survival[i] * width;
    } else if (i == table.last() && !std::isnan(open_years)) {
      lived[i] = alive * open_years;
    } else if (table.survivors.has(i + 1)) {
      const double leaving = table.survivors[i + 1] / radix;
      const double early = known_separation(table, i);
      lived[i] = width * leaving +
                 (alive - leaving) * (std::isnan(early) ? 0.5 * width : early);
    } else {
      lived[i] = by_rate;
    }
    const double entering = alive;
    alive = table.survivors.has(i + 1) ? table.survivors[i + 1] / radix
            : alive == 0.0
                ? 0.0
                : alive - std::min(by_rate * table.death_rate[i], alive);
    if (!out.entering.empty()) {
      out.entering[i] = entering;
      out.leaving[i] = i == table.last() && !std::isnan(open_years) ? 0 : alive;
    }
  }
}

struct LifeProblem {
  Status status;
  int row = 0;
};

// The slack allows for the rounding of a printed table.
inline LifeProblem find_rising_survival(const LifeColumns& table, bool open,
                                        Values lived) {
  double lowest = kInfinity;
  for (int i = 0; i < lived.size() - (open ? 1 : 0); ++i) {
    const double level = lived[i] / table.width[i];
    if (level > lowest + 1e-5) {
      return {kRisingSurvival, i};
    }
    if (level > 1.0 + 1e-5) {
      return {kAboveRadix, i};
    }
    lowest = level < lowest ? level : lowest;
  }
  return {};
}

// Whether lx falls, and agrees with the person-years.
inline LifeProblem check_survivors(const LifeColumns& table, double radix,
                                   bool open, Values lived) {
  const int size = std::min(table.survivors.cells.size(), table.last() + 1);
  double fewest = kInfinity;
  for (int i = 0; i < size; ++i) {
    if (table.survivors[i] > fewest * (1.0 + 1e-12)) {
      return {kRisingSurvival, i};
    }
    fewest = table.survivors.has(i) ? table.survivors[i] : fewest;
  }
  for (int i = 0; i < size - (open ? 1 : 0); ++i) {
    const double level = lived[i] / table.width[i];
    if (level > table.survivors[i] / radix + 0.01 ||
        level < table.survivors[i + 1] / radix - 0.01) {
      return {kMixedRadix, i};
    }
  }
  return {};
}

struct LifeCompletion {
  LifeProblem problem;
  Radix radix;
  double open_years = kMissing;
};

// `stated_open` is 1 or 0 where the user's labels say how the table ends, and
// NaN otherwise. An empty `lived` says that Lx already is what it would hold.
inline LifeCompletion complete_life_table(LifeColumns table, double stated_open,
                                          bool per_birth,
                                          const LifeOutput& out) {
  const Output lived = out.lived;
  std::vector<double> survivors;
  if (!table.dying.cells.empty()) {
    survivors = survivors_by_dying(table);
    table.survivors = {survivors};
  }
  const Radix radix = per_birth ? Radix{} : find_radix(table);
  if (std::isnan(radix.births)) {
    return {{kUnknownRadix, 0}, radix};
  }
  const bool open = std::isnan(stated_open) ? ends_open(table, radix.births)
                                            : stated_open > 0.0;
  const double open_years = open ? open_expectancy(table) : kMissing;
  Values years = table.years.cells;
  if (!lived.empty()) {
    fill_years_lived(table, radix.births, open_years, out);
    lived.back() = open && std::isnan(open_years) ? kMissing : lived.back();
    years = lived;
  }
  LifeProblem problem = check_survivors(table, radix.births, open, years);
  if (problem.status.ok()) {
    problem = find_rising_survival(table, open, years);
  }
  return {problem, radix, open_years};
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_MORTALITY_LIFE_COLUMNS_H_
