#include "core/mortality/life_columns.h"
#include "mortality_glue.h"

using namespace fecundr;

LifeBatch::LifeBatch(const Rcpp::List& life)
    : batch_(life),
      age_(batch_.column("age")),
      width_(batch_.column("width")),
      lived_(batch_.column("lived")),
      open_years_(values(Rcpp::NumericVector(life["open_years"]))),
      table_(values(Rcpp::IntegerVector(life["table"]))) {}

// Stops at the first table with a problem. `lived` is empty where a schedule's
// own Lx serves as it is.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_complete_life_tables(const Rcpp::List& tables,
                                    const Rcpp::NumericVector& stated_open,
                                    bool per_birth) {
  const Batch batch(tables);
  const Values age = batch.column("age");
  const Values width = batch.column("width");
  const Values survivors = batch.column("lx");
  const Values years = batch.column("Lx");
  const Values death_rate = batch.column("mx");
  const Values expectancy = batch.column("ex");
  const Values survival = batch.column("survival");
  const bool ready = per_birth && survival.empty();
  Rcpp::NumericVector lived(Rcpp::no_init(ready ? 0 : batch.rows()));
  const Output all_lived = output(lived);
  const OptionalColumn stated{values(stated_open)};
  const OptionalColumn rate{per_birth ? batch.column("rate") : Values()};
  double assumed_radix = 0.0;
  const Columns facts(batch.size(), {"open_years"});
  LifeProblem problem;
  for (int i = 0; i < batch.size() && problem.status.ok(); ++i) {
    const auto part = [&](Values column) { return batch.part(column, i); };
    // A group with births is closed, whatever its label.
    const double open =
        rate[batch.first_row(i + 1) - 1] > 0.0 ? 0.0 : stated[i];
    const LifeCompletion done =
        complete_life_table({part(age),
                             part(width),
                             {part(survivors)},
                             {part(years)},
                             {part(death_rate)},
                             {part(expectancy)},
                             {part(survival)}},
                            open, per_birth, batch.part(all_lived, i));
    facts.set(i, {done.open_years});
    assumed_radix = done.radix.assumed ? done.radix.births : assumed_radix;
    problem = {done.problem.status, done.problem.row + batch.first_row(i)};
  }
  return Rcpp::List::create(
      Rcpp::Named("lived") = lived,
      Rcpp::Named("assumed_radix") = assumed_radix,
      Rcpp::Named("tables") = facts.list(),
      Rcpp::Named("status") = status_codes({problem.status}),
      Rcpp::Named("row") = problem.row + 1);
}

// The last interval is open.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_gompertz_survival(double b, double c,
                                 const Rcpp::NumericVector& age) {
  const GompertzMortality law{b, std::log(c)};
  const Values ages = values(age);
  const Columns table(ages.size(), {"lx", "Lx", "mx", "qx"});
  for (int i = 0; i < ages.size(); ++i) {
    const double years =
        i + 1 < ages.size() ? ages[i + 1] - ages[i] : kInfinity;
    const double alive = std::exp(-law.hazard(0.0, ages[i]));
    const double dying = -std::expm1(-law.hazard(ages[i], years));
    const double lived = law.years_lived(ages[i], years);
    table.set(i, {alive, alive * lived, dying / lived, dying});
  }
  return table.list();
}
