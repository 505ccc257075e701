#include "core/life_columns.h"
#include "reproduction_glue.h"

namespace fecundr {

LifeBatch::LifeBatch(const Rcpp::List& life)
    : batch_(life),
      age_(batch_.column("age")),
      width_(batch_.column("width")),
      lived_(batch_.column("lived")),
      open_years_(values(Rcpp::NumericVector(life["open_years"]))),
      table_(values(Rcpp::IntegerVector(life["table"]))) {}

ParentsBatch::ParentsBatch(const Rcpp::List& parents)
    : batch_(parents),
      life_(Rcpp::List(parents["life"])),
      share_(values(Rcpp::NumericVector(parents["share"]))),
      partial_(Rcpp::as<bool>(parents["partial"])) {}

Rcpp::List stack_results(int size, const std::vector<const char*>& names,
                         const Rcpp::List& control,
                         const std::function<Status(int, ResultRows&)>& work) {
  std::vector<ResultRows> results(size);
  std::vector<Status> status(size);
  run_batch(size, control, [&](int i) {
    status[i] = work(i, results[i]);
    if (!status[i].ok()) {
      results[i].cells.assign(names.size(), kMissing);
    }
  });
  const auto width = static_cast<int>(names.size());
  int rows = 0;
  for (const ResultRows& result : results) {
    rows += static_cast<int>(result.cells.size()) / width;
  }
  const Columns table(rows, names);
  Rcpp::IntegerVector schedule(rows);
  int row = 0;
  for (int i = 0; i < size; ++i) {
    const Values cells = results[i].cells;
    for (int first = 0; first < cells.size(); first += width, ++row) {
      schedule[row] = i + 1;
      for (int column = 0; column < width; ++column) {
        table.column(column)[row] = to_r(cells[first + column]);
      }
    }
  }
  return Rcpp::List::create(Rcpp::Named("columns") = table.list(),
                            Rcpp::Named("schedule") = schedule,
                            Rcpp::Named("status") = status_codes(status));
}

}  // namespace fecundr

using namespace fecundr;

// Stops at the first table with a problem.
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
  Rcpp::NumericVector lived(Rcpp::no_init(batch.rows()));
  const Output all_lived = output(lived);
  const Values stated = values(stated_open);
  const Columns facts(batch.size(), {"open_years", "assumed_radix"});
  LifeProblem problem;
  for (int i = 0; i < batch.size() && problem.status.ok(); ++i) {
    const auto part = [&](Values column) { return batch.part(column, i); };
    const LifeCompletion done =
        complete_life_table({part(age),
                             part(width),
                             {part(survivors)},
                             {part(years)},
                             {part(death_rate)},
                             {part(expectancy)},
                             {part(survival)}},
                            stated[i], per_birth, batch.part(all_lived, i));
    facts.set(i, {done.open_years,
                  done.radix.assumed ? done.radix.births : kMissing});
    problem = {done.problem.status, done.problem.row + batch.first_row(i)};
  }
  return Rcpp::List::create(
      Rcpp::Named("lived") = lived, Rcpp::Named("tables") = facts.list(),
      Rcpp::Named("status") = status_codes({problem.status}),
      Rcpp::Named("row") = problem.row + 1);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_reproduction_rates(const Rcpp::List& schedules, int method,
                                  const Rcpp::List& control) {
  const ParentsBatch parents(schedules);
  const Columns table(parents.size(),
                      {"grr", "nrr", "mean_age", "generation_length",
                       "intrinsic_rate", "sd_age", "stable_mean_age"});
  std::vector<Status> status(parents.size());
  run_ranges(parents.size(), control, [&](int from, int to) {
    NetFertility net;
    for (int i = from; i < to; ++i) {
      status[i] = parents.net(i, net);
      if (!status[i].ok()) {
        continue;
      }
      const Growth growth =
          intrinsic_growth({&net}, static_cast<GrowthMethod>(method));
      status[i] = growth.status;
      if (status[i].ok()) {
        const NetMoments moments = net_moments(net);
        table.set(i, {parents[i].gross_rate(), net_total(net), moments.mean,
                      generation_length(moments, growth.rate), growth.rate,
                      std::sqrt(moments.variance),
                      net_moments(net, growth.rate).mean});
      }
    }
  });
  return Rcpp::List::create(Rcpp::Named("columns") = table.list(),
                            Rcpp::Named("status") = status_codes(status));
}
