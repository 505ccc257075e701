#include "core/reproduction/stable.h"

#include "core/reproduction/replacement.h"
#include "reproduction_glue.h"

using namespace fecundr;

namespace {

// A schedule's net fertility and exact growth rate, if its life table is whole.
struct StableModel {
  NetFertility net;
  Growth growth;

  StableModel(const ParentsBatch& parents, int i)
      : growth{parents.net(i, net)} {
    if (growth.status.ok()) {
      growth = parents[i].life.whole() ? exact_growth({&net})
                                       : Growth{kShortLifeTable};
    }
  }
};

void add_stable_ages(const LifeTable& life, double rate, ResultRows& rows) {
  const double total = stable_totals(life, rate).people;
  for (int j = 0; j < life.size(); ++j) {
    rows.add({life.age[j], life.width[j], stable_people(life, rate, j) / total,
              life.lived[j], total});
  }
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_stable_rates(const Rcpp::List& schedules,
                            const Rcpp::List& control) {
  const ParentsBatch parents(schedules);
  return stack_results(
      parents.size(),
      {"intrinsic_rate", "birth_rate", "death_rate", "population_mean_age",
       "life_expectancy"},
      control, [&](int i, ResultRows& rows) {
        const Growth growth = StableModel(parents, i).growth;
        if (growth.status.ok()) {
          const LifeTable life = parents[i].life;
          const StableTotals totals = stable_totals(life, growth.rate);
          rows.add({growth.rate, 1.0 / totals.people,
                    1.0 / totals.people - growth.rate, totals.mean_age,
                    life.years_lived(0.0, kInfinity)});
        }
        return growth.status;
      });
}

// At each schedule's own growth rate, unless `rates` gives them.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_stable_ages(const Rcpp::List& schedules,
                           const Rcpp::NumericVector& rates,
                           const Rcpp::List& control) {
  const ParentsBatch parents(schedules);
  const Values given = values(rates);
  return stack_results(
      parents.size(), {"age", "width", "share", "Lx", "per_birth"}, control,
      [&](int i, ResultRows& rows) {
        const Growth growth = StableModel(parents, i).growth;
        if (growth.status.ok()) {
          add_stable_ages(parents[i].life,
                          given.empty() ? growth.rate : given[i], rows);
        }
        return growth.status;
      });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_daughter_ages(const Rcpp::List& schedules,
                             const Rcpp::NumericVector& mother_ages,
                             double width, const Rcpp::List& control) {
  const ParentsBatch parents(schedules);
  const Values ages = values(mother_ages);
  return stack_results(
      parents.size(),
      {"mother_age", "age", "width", "daughters", "share", "mean_age"}, control,
      [&](int i, ResultRows& rows) {
        NetFertility net;
        const Status status = parents.net(i, net);
        if (!status.ok()) {
          return status;
        }
        const Parents mothers = parents[i];
        for (const double age : ages) {
          const LivingDaughters all = living_daughters(mothers, age, 0.0, age);
          if (std::isnan(all.number)) {
            return kShortLifeTable;
          }
          const double oldest = age - net[0].age - kAgeTolerance;
          for (int j = 0; j == 0 || j * width < oldest; ++j) {
            const double number =
                living_daughters(mothers, age, j * width, (j + 1) * width)
                    .number;
            rows.add({age, j * width, width, number, number / all.number,
                      all.total_age / all.number});
          }
        }
        return kOk;
      });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_living_mothers(const Rcpp::List& schedules,
                              const Rcpp::NumericVector& age,
                              const Rcpp::NumericVector& width,
                              const Rcpp::List& control) {
  const ParentsBatch parents(schedules);
  const Values ages = values(age);
  const Values widths = values(width);
  return stack_results(
      parents.size(),
      {"age", "width", "mother_alive", "motherless", "alive_at_start"}, control,
      [&](int i, ResultRows& rows) {
        const StableModel model(parents, i);
        if (!model.growth.status.ok()) {
          return model.growth.status;
        }
        const LifeTable life = parents[i].life;
        const double rate = model.growth.rate;
        if (life.age.back() < kOldAge) {
          return kShortLifeTable;
        }
        for (int j = 0; j < ages.size(); ++j) {
          const double alive =
              mother_alive(model.net, life, rate, ages[j], ages[j] + widths[j]);
          rows.add({ages[j], widths[j], alive, 1.0 - alive,
                    mother_alive(model.net, life, rate, ages[j])});
        }
        return kOk;
      });
}

// Person-years per birth in each row's interval, from its schedule's table.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_years_lived(const Rcpp::List& intervals,
                                    const Rcpp::List& tables) {
  const Batch batch(intervals);
  const LifeBatch life(tables);
  Rcpp::NumericVector lived = missing_numbers(batch.rows());
  for (int i = 0; i < batch.size(); ++i) {
    const Schedule ages = batch.schedule(i);
    for (int j = 0; j < ages.size() && life.has(i); ++j) {
      lived[batch.first_row(i) + j] =
          to_r(life[i].years_lived(ages.age[j], ages.end(j)));
    }
  }
  return lived;
}

// A row for each range of children's ages. Where it has no width, the children
// are the year's `girls_born`. An open group's `population` is NA.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_replacement_ratios(const Rcpp::List& populations,
                                  const Rcpp::List& tables,
                                  const Rcpp::NumericVector& girls_born,
                                  const Rcpp::NumericVector& age,
                                  const Rcpp::NumericVector& width,
                                  double youngest, double oldest,
                                  const Rcpp::List& control) {
  const Batch batch(populations);
  const LifeBatch life(tables);
  const Values population = batch.column("population");
  const Values born = values(girls_born);
  const Values ages = values(age);
  const Values widths = values(width);
  const Columns table(batch.size() * ages.size(),
                      {"children", "women", "life_table_ratio", "age_gap"});
  run_batch(batch.size(), control, [&](int i) {
    const Schedule groups = batch.schedule(i);
    const Values people = batch.part(population, i);
    for (int j = 0; j < ages.size() && life.has(i); ++j) {
      const AgeRange young{ages[j], ages[j] + widths[j]};
      const AgeRange old{ages[j] + youngest, ages[j] + oldest};
      const StationaryGroup children(life[i], young);
      const StationaryGroup women(life[i], old);
      table.set(
          i * ages.size() + j,
          {widths[j] > 0.0 ? people_between(groups, people, young) : born[i],
           people_between(groups, people, old), children.people / women.people,
           women.mean_age - children.mean_age});
    }
  });
  return table.list();
}
