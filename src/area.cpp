#include "base_glue.h"
#include "core/area/estimates.h"

using namespace fecundr;

namespace {

// Matrices with a row for each age and a column for each area.
struct AreaTable {
  Values age;
  Values width;
  Values births;
  Values exposure;
  Values weight;  // weighted births for each Poisson birth, by area

  int ages() const { return age.size(); }
};

// One pool on its way to convergence, at the ages where it has women.
struct PoolRun {
  Span<const int> areas;
  KnownRange ages;
  AreaPool pool;
  Status status = kNotConverged;
  bool running = false;

  template <typename T>
  Span<T> part(Span<T> matrix, int all_ages, int i) const {
    const int start = areas[i] * all_ages;
    return matrix.slice(start + ages.from, start + ages.to);
  }

  void start(const AreaTable& table) {
    std::vector<double> seen(table.ages(), kMissing);
    double births = 0.0;
    for (const int area : areas) {
      for (int a = 0; a < table.ages(); ++a) {
        seen[a] = table.exposure[area * table.ages() + a] > 0.0 ? 1.0 : seen[a];
        births += table.births[area * table.ages() + a];
      }
    }
    ages = known_range(seen);
    if (ages.empty() || ages.has_hole || births == 0.0) {
      status = ages.empty() || ages.has_hole ? kMissingRate : kNoBirths;
      return;
    }
    std::vector<AreaCounts> counts(areas.size());
    for (int i = 0; i < areas.size(); ++i) {
      counts[i] = {part(table.births, table.ages(), i),
                   part(table.exposure, table.ages(), i)};
    }
    pool = AreaPool(table.age.slice(ages.from, ages.to),
                    table.width.slice(ages.from, ages.to), std::move(counts));
    running = true;
  }

  void advance(int round) {
    constexpr double kTolerance = 3e-4;
    const double moved = pool.advance();
    // The first round is judged before the spread has been estimated.
    if (round > 1 && moved < kTolerance) {
      status = kOk;
    }
    running = !status.ok() && std::isfinite(moved);
  }
};

// Scales a pool's rates so that its fitted births add up to those observed, and
// turns the covariances of their logarithms into their own.
void finish_pool(const PoolRun& run, const AreaTable& table, Output rates,
                 double* covariance, const Columns& measures) {
  const int size = table.ages();
  const auto block = [&](int i) {
    return covariance + R_xlen_t{run.areas[i]} * size * size +
           R_xlen_t{run.ages.from} * (size + 1);
  };
  AreaEstimates estimates(run.pool);
  double observed = 0.0;
  double fitted = 0.0;
  for (int i = 0; i < run.areas.size(); ++i) {
    const Output rate = run.part(rates, size, i);
    const double variance = estimates.fill(i, rate, block(i), size);
    measures.set(
        run.areas[i],
        {std::sqrt(variance), estimates.own_weight(i), table.age[run.ages.from],
         table.age[run.ages.to - 1] + table.width[run.ages.to - 1]});
    const double weight = table.weight[run.areas[i]];
    for (int a = 0; a < rate.size(); ++a) {
      observed += weight * run.pool.counts(i).births[a];
      fitted += weight * run.pool.counts(i).exposure[a] * rate[a];
    }
  }
  for (int i = 0; i < run.areas.size(); ++i) {
    const Output rate = run.part(rates, size, i);
    double* cells = block(i);
    for (double& value : rate) {
      value *= observed / fitted;
    }
    for (int a = 0; a < rate.size(); ++a) {
      for (int b = 0; b < rate.size(); ++b) {
        cells[a * size + b] *= rate[a] * rate[b];
      }
    }
  }
}

}  // namespace

// `members` are areas from 0, and `offsets` say where each pool of them starts.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_small_areas(const Rcpp::List& counts,
                               const Rcpp::IntegerVector& members,
                               const Rcpp::IntegerVector& offsets,
                               const Rcpp::List& control) {
  constexpr int kMostRounds = 500;
  const AreaTable table{element(counts, "age"), element(counts, "width"),
                        element(counts, "births"), element(counts, "exposure"),
                        element(counts, "weight")};
  const Span<const int> starts = values(offsets);
  const int pools = starts.size() - 1;
  std::vector<PoolRun> runs(pools);
  std::vector<int> active;
  for (int p = 0; p < pools; ++p) {
    runs[p].areas = values(members).slice(starts[p], starts[p + 1]);
    runs[p].start(table);
    if (runs[p].running) {
      active.push_back(p);
    }
  }
  // A round at a time, so that one large pool can be interrupted.
  for (int round = 0; round < kMostRounds && !active.empty(); ++round) {
    run_batch(static_cast<int>(active.size()), control,
              [&](int i) { runs[active[i]].advance(round); });
    active.erase(std::remove_if(active.begin(), active.end(),
                                [&](int p) { return !runs[p].running; }),
                 active.end());
  }
  Rcpp::NumericVector rates = missing_numbers(table.births.size());
  Rcpp::NumericVector covariance =
      missing_numbers(R_xlen_t{table.births.size()} * table.ages());
  const Columns measures(table.weight.size(),
                         {"log_error", "own_weight", "first_age", "end_age"});
  const Output rate_cells = output(rates);
  double* covariance_cells = REAL(covariance);
  std::vector<Status> status(pools);
  run_batch(pools, control, [&](int p) {
    status[p] = runs[p].status;
    if (status[p].ok()) {
      finish_pool(runs[p], table, rate_cells, covariance_cells, measures);
    }
  });
  return Rcpp::List::create(Rcpp::Named("rate") = rates,
                            Rcpp::Named("covariance") = covariance,
                            Rcpp::Named("measures") = measures.list(),
                            Rcpp::Named("status") = status_codes(status));
}
