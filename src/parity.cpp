#include "base_glue.h"
#include "core/parity/progression.h"

using namespace fecundr;

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_progression_ratios(const Rcpp::NumericVector& women, int size) {
  const Values counts = values(women);
  const Columns result(counts.size(), {"reached", "ratio"});
  for (int from = 0; from < counts.size(); from += size) {
    progression_ratios(counts.slice(from, from + size),
                       result.column(0).slice(from, from + size),
                       result.column(1).slice(from, from + size));
  }
  return result.list();
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_progression_shares(const Rcpp::NumericVector& ratios,
                                  const Rcpp::IntegerVector& offsets) {
  const Span<const int> starts = values(offsets);
  const Columns result(starts.back(), {"women", "reached"});
  for (int group = 0; group + 1 < starts.size(); ++group) {
    const int from = starts[group];
    const int to = starts[group + 1];
    progression_shares(values(ratios).slice(from, to),
                       result.column(0).slice(from, to),
                       result.column(1).slice(from, to));
  }
  return result.list();
}
