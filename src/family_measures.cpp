#include "base_glue.h"

#include <vector>

#include "core/family/birth_interval.h"
#include "core/family/henry.h"
#include "core/family/recursion.h"

using namespace fecundr;

// The moments of each run of `size` weights, for the values 0, 1, 2, ...
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_parity_moments(const Rcpp::NumericVector& women, int size) {
  const Values counts = values(women);
  const int groups = counts.size() / size;
  const Columns result(groups, {"women", "mean", "sd", "skewness"});
  for (int i = 0; i < groups; ++i) {
    const Moments moments =
        weighted_moments(counts.slice(i * size, (i + 1) * size));
    result.set(i, {moments.total, moments.mean, moments.sd, moments.skewness});
  }
  return result.list();
}

// One table for each of `group`, at `ages` or else at the links of its chain.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_henry_mothers(const Rcpp::List& table,
                             const Rcpp::IntegerVector& group,
                             const Rcpp::NumericVector& start_age,
                             const Rcpp::NumericVector& interval,
                             const Rcpp::NumericVector& ages) {
  const Batch batch(table);
  const Values known_ages = batch.column("age");
  const Values ratios = batch.column("ratio");
  std::vector<FertileChain> chains;
  int rows = 0;
  for (int i = 0; i < group.size(); ++i) {
    FertileChain chain = mothers_chain(batch.part(known_ages, group[i] - 1),
                                       batch.part(ratios, group[i] - 1),
                                       start_age[i], interval[i]);
    chains.push_back(ages.size() > 0 ? chain.at(values(ages)) : chain);
    rows += static_cast<int>(chains.back().ages.size());
  }
  const Columns result(rows, {"table", "age", "fertile"});
  int row = 0;
  double number = 0;
  for (const FertileChain& chain : chains) {
    ++number;
    for (std::size_t link = 0; link < chain.ages.size(); ++link) {
      result.set(row++, {number, chain.ages[link], chain.fertile[link]});
    }
  }
  return result.list();
}

// One result for each of `group`, with the matching `infecund` period.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_wolfers(const Rcpp::List& table,
                       const Rcpp::IntegerVector& group,
                       const Rcpp::NumericVector& infecund, double within,
                       double between) {
  const Batch batch(table);
  const Values intervals = batch.column("interval");
  const Values counts = batch.column("births");
  const int size = static_cast<int>(group.size());
  const Columns result(size, {"births", "mean_per_birth", "weighted_mean",
                              "variance", "mean_per_woman", "variance_within",
                              "variance_between", "root", "smaller_root"});
  std::vector<Status> statuses(size);
  for (int i = 0; i < size; ++i) {
    const WolfersResult w = wolfers_means(batch.part(intervals, group[i] - 1),
                                          batch.part(counts, group[i] - 1),
                                          {infecund[i], within, between});
    result.set(i, {w.births, w.mean, w.weighted_mean, w.variance, w.per_woman,
                   w.within_variance, w.variance - w.within_variance, w.root,
                   w.smaller_root});
    statuses[i] = w.status;
  }
  return Rcpp::List::create(Rcpp::Named("columns") = result.list(),
                            Rcpp::Named("status") = status_codes(statuses));
}
