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
