#ifndef FECUNDR_CORE_REPRODUCTION_STABLE_H_
#define FECUNDR_CORE_REPRODUCTION_STABLE_H_

// The population that constant rates lead to, and its mothers and daughters.

#include <cmath>

#include "lotka.h"

namespace fecundr {

// People in a group of the stable population, for each birth a year.
inline double stable_people(const LifeTable& life, double rate, int i) {
  return life.lived[i] * std::exp(-rate * life.mean_age(i));
}

struct StableTotals {
  double people = 0.0;  // for each birth a year
  double mean_age = 0.0;
};

inline StableTotals stable_totals(const LifeTable& life, double rate) {
  StableTotals totals;
  for (int i = 0; i < life.size(); ++i) {
    const double people = stable_people(life, rate, i);
    totals.people += people;
    totals.mean_age += people * life.mean_age(i);
  }
  totals.mean_age /= totals.people;
  return totals;
}

struct LivingDaughters {
  double number = 0.0;
  double total_age = 0.0;
};

// Those aged between `from` and `to`, of a living woman of exact `age`.
inline LivingDaughters living_daughters(const Parents& mothers, double age,
                                        double from, double to) {
  LivingDaughters daughters;
  mothers.for_each_rate(
      age - to, age - from, [&](double start, double stop, double rate) {
        daughters.number +=
            rate * mothers.life.years_lived(age - stop, age - start);
        daughters.total_age +=
            rate * mothers.life.age_years(age - stop, age - start);
      });
  return daughters;
}

// The share of a stable population's daughters of exact `age` whose mother
// lives.
inline double mother_alive(const NetFertility& net, const LifeTable& life,
                           double rate, double age) {
  double alive = 0.0;
  double born = 0.0;
  for (const NetBirths& cell : net) {
    const double births = cell.births * std::exp(-rate * cell.midpoint());
    const double end = cell.age + cell.width;
    born += births;
    alive += births * life.years_lived(cell.age + age, end + age) /
             life.years_lived(cell.age, end);
  }
  return alive / born;
}

// The same for daughters between two ages, weighted by their stable numbers.
inline double mother_alive(const NetFertility& net, const LifeTable& life,
                           double rate, double from, double to) {
  const auto growth = [&](double x) { return std::exp(-rate * (x - from)); };
  return life.weighted_years(from, to, [&](double x) {
    return growth(x) * mother_alive(net, life, rate, x);
  }) / life.weighted_years(from, to, growth);
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_REPRODUCTION_STABLE_H_
