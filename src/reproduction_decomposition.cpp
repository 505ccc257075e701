#include "base_glue.h"
#include "core/reproduction/decomposition.h"

using namespace fecundr;

namespace {

// R's `comparisons`: the `first_row` (from 0), `populations` and `groups` of
// each.
std::vector<Comparison> read_comparisons(const Rcpp::List& comparisons) {
  const Values first = element(comparisons, "first_row");
  const Values populations = element(comparisons, "populations");
  const Values groups = element(comparisons, "groups");
  std::vector<Comparison> sets(first.size());
  for (int i = 0; i < first.size(); ++i) {
    sets[i] = {static_cast<int>(first[i]), static_cast<int>(populations[i]),
               static_cast<int>(groups[i])};
  }
  return sets;
}

// A column of standardised rates for each factor, then one of crude rates.
struct Standardised {
  Columns table;
  std::vector<Output> factors;
  Output crude;

  Standardised(const Comparison& last, int size)
      : table(last.row(last.populations, 0),
              std::vector<const char*>(size + 1, "")),
        factors(size),
        crude(table.column(size)) {
    for (int k = 0; k < size; ++k) {
      factors[k] = table.column(k);
    }
  }
};

}  // namespace

// For a rate that adds, over groups, the product of the `factors`. If
// `crossed`, they are the two parts of each share and a rate.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_standardise_products(const Rcpp::List& comparisons,
                                    const Rcpp::List& factors, bool crossed,
                                    const Rcpp::List& control) {
  const std::vector<Comparison> sets = read_comparisons(comparisons);
  const auto size = static_cast<int>(factors.size());
  std::vector<Values> columns(size);
  for (int k = 0; k < size; ++k) {
    columns[k] = values(Rcpp::NumericVector(factors[k]));
  }
  const Standardised result(sets.back(), size);
  const FactorCases cases(crossed ? 2 : size);
  run_batch(static_cast<int>(sets.size()), control, [&](int i) {
    const Comparison& set = sets[i];
    std::vector<double> rates(std::size_t{1} << size);
    const auto compare = [&](int first, int second,
                             std::vector<StandardisedPair>& pairs) {
      if (crossed) {
        const auto parts = standardise_crossed(cases, columns, first, second);
        pairs.assign(parts.begin(), parts.end());
        return;
      }
      product_cases(columns, first, second, rates.data());
      cases.standardise(rates.data(), pairs);
    };
    for (int group = 0; group < set.groups && set.populations > 1; ++group) {
      standardise_series(set, group, result.factors, compare);
    }
    for (int row = set.first_row; row < set.row(set.populations, 0); ++row) {
      product_cases(columns, row, row, rates.data());
      result.crude[row] = rates[0];
    }
  });
  return result.table.list();
}

// For any rate. `rates` has its value by comparison, group, pair of populations
// (1 and 2, 1 and 3, ...) and case, the last changing fastest.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_standardise_cases(const Rcpp::List& comparisons,
                                 const Rcpp::NumericVector& rates, int size) {
  const std::vector<Comparison> sets = read_comparisons(comparisons);
  const Standardised result(sets.back(), size);
  const FactorCases cases(size);
  const double* next = values(rates).data();
  const auto compare = [&](int first, int second,
                           std::vector<StandardisedPair>& pairs) {
    cases.standardise(next, pairs);
    result.crude[first] = next[0];
    next += cases.size();
    result.crude[second] = next[-1];
  };
  for (const Comparison& set : sets) {
    for (int group = 0; group < set.groups && set.populations > 1; ++group) {
      standardise_series(set, group, result.factors, compare);
    }
  }
  return result.table.list();
}
