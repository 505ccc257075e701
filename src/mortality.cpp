#include "core/mortality/brass_logit.h"
#include "core/mortality/life_columns.h"
#include "mortality_glue.h"

using namespace fecundr;

LifeBatch::LifeBatch(const Rcpp::List& life)
    : batch_(life),
      age_(batch_.column("age")),
      width_(batch_.column("width")),
      lived_(batch_.column("lived")),
      entering_(batch_.column("entering")),
      open_years_(values(Rcpp::NumericVector(life["open_years"]))),
      table_(values(Rcpp::IntegerVector(life["table"]))) {}

// Stops at the first table with a problem. `lived` is empty where a schedule's
// own Lx serves as it is.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_complete_life_tables(const Rcpp::List& tables,
                                    const Rcpp::NumericVector& stated_open,
                                    const Rcpp::NumericVector& male_share,
                                    bool per_birth) {
  const Batch batch(tables);
  const Values age = batch.column("age");
  const Values width = batch.column("width");
  const Values survivors = batch.column("lx");
  const Values years = batch.column("Lx");
  const Values death_rate = batch.column("mx");
  const Values expectancy = batch.column("ex");
  const Values survival = batch.column("survival");
  const Values dying = batch.column("qx");
  const Values separation = batch.column("ax");
  const Values males = values(male_share);
  const Columns survivors_out(per_birth ? 0 : batch.rows(),
                              {"entering", "leaving"});
  const bool ready = per_birth && survival.empty();
  Rcpp::NumericVector lived(Rcpp::no_init(ready ? 0 : batch.rows()));
  const Output all_lived = output(lived);
  const OptionalColumn stated{values(stated_open)};
  const OptionalColumn rate{per_birth ? batch.column("rate") : Values()};
  double assumed_radix = 0.0;
  const Columns facts(batch.size(), {"open_years", "estimated_radix"});
  LifeProblem problem;
  for (int i = 0; i < batch.size() && problem.status.ok(); ++i) {
    const auto part = [&](Values column) { return batch.part(column, i); };
    // A group with births is closed, whatever its label.
    const double open =
        rate[batch.first_row(i + 1) - 1] > 0.0 ? 0.0 : stated[i];
    const LifeCompletion done = complete_life_table(
        {part(age),
         part(width),
         {part(survivors)},
         {part(years)},
         {part(death_rate)},
         {part(expectancy)},
         {part(survival)},
         {part(dying)},
         {part(separation)},
         males.empty() ? 0.0 : males[i]},
        open, per_birth,
        {batch.part(all_lived, i), batch.part(survivors_out.column(0), i),
         batch.part(survivors_out.column(1), i)});
    facts.set(i, {done.open_years,
                  done.radix.estimated ? done.radix.births : kMissing});
    assumed_radix = done.radix.assumed ? done.radix.births : assumed_radix;
    problem = {done.problem.status, done.problem.row + batch.first_row(i)};
  }
  return Rcpp::List::create(
      Rcpp::Named("lived") = lived,
      Rcpp::Named("survivors") = survivors_out.list(),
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

// Every column of the completed tables that R's complete_mortality() returns.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_life_table_columns(const Rcpp::List& tables) {
  const Batch batch(tables);
  const Values width = batch.column("width");
  const Values lived = batch.column("lived");
  const Values entering = batch.column("entering");
  const Values leaving = batch.column("leaving");
  const Values open_years = element(tables, "open_years");
  const Columns rows(batch.rows(),
                     {"mx", "ax", "qx", "lx", "dx", "Lx", "Tx", "ex"});
  for (int i = 0; i < batch.size(); ++i) {
    double to_live = std::isnan(open_years[i]) ? kMissing : 0.0;
    for (int j = batch.first_row(i + 1) - 1; j >= batch.first_row(i); --j) {
      const double deaths = entering[j] - leaving[j];
      const double separation =
          deaths <= 1e-10 * entering[j]
              ? 0.5 * width[j]
              : (lived[j] - width[j] * leaving[j]) / deaths;
      to_live += lived[j];
      rows.set(
          j, {deaths / lived[j], separation, deaths / entering[j], entering[j],
              deaths, lived[j], to_live, to_live / entering[j]});
    }
  }
  return rows.list();
}

// The line through the standard's logits that gives each q5 and q45, either of
// which may be NA.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_brass_lines(const Rcpp::NumericVector& age,
                           const Rcpp::NumericVector& survivors,
                           const Rcpp::NumericVector& q5,
                           const Rcpp::NumericVector& q45) {
  const LogitCurve standard{values(age), values(survivors)};
  const Columns lines(values(q5).size(), {"alpha", "beta"});
  for (int i = 0; i < values(q5).size(); ++i) {
    const Line line = brass_line(standard, q5[i], q45[i]);
    lines.set(i, {line.intercept, line.slope});
  }
  return lines.list();
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_brass_regression(const Rcpp::NumericVector& standard,
                                const Rcpp::NumericVector& observed) {
  const Line line = brass_regression(values(standard), values(observed));
  const Columns lines(1, {"alpha", "beta"});
  lines.set(0, {line.intercept, line.slope});
  return lines.list();
}

// The standard's ages for each line in turn.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_brass_survivors(const Rcpp::NumericVector& age,
                               const Rcpp::NumericVector& survivors,
                               const Rcpp::List& lines) {
  const Values alpha = element(lines, "alpha");
  const Values beta = element(lines, "beta");
  const Values ages = values(age);
  const Columns rows(alpha.size() * ages.size(), {"lx", "ax"});
  std::vector<double> alive(ages.size());
  for (int i = 0; i < alpha.size(); ++i) {
    const Line line{alpha[i], beta[i]};
    for (int j = 0; j < ages.size(); ++j) {
      alive[j] = inverse_logit(line(brass_logit(survivors[j])));
    }
    for (int j = 0; j < ages.size(); ++j) {
      rows.set(i * ages.size() + j,
               {alive[j], LogitCurve{ages, alive}.separation(j)});
    }
  }
  return rows.list();
}
