#include "base_glue.h"
#include "core/base/ages.h"
#include "core/base/line.h"
#include "core/base/step_table.h"

using namespace fecundr;

namespace {

template <typename T>
void mark_changes(Span<const T> key, Span<char> starts) {
  for (int row = 1; row < key.size(); ++row) {
    if (key[row] != key[row - 1] &&
        !(std::isnan(key[row]) && std::isnan(key[row - 1]))) {
      starts[row] = 1;
    }
  }
}

// Whether a key never falls between rows that the earlier keys leave tied.
template <typename T>
bool rises_within_ties(Span<const T> key, Span<char> untied) {
  for (int row = 1; row < key.size(); ++row) {
    // R sorts NA last, and an integer NA is the lowest int.
    const bool rises = key[row - 1] <= key[row] && key[row - 1] != NA_INTEGER;
    if (untied[row] == 0 && !rises) {
      return false;
    }
  }
  mark_changes(key, untied);
  return true;
}

}  // namespace

// True only if sorting would change nothing, which spares most tables a sort.
// [[Rcpp::export(rng = false)]]
bool cpp_rows_in_order(const Rcpp::List& keys, int rows) {
  std::vector<char> untied(rows);
  for (SEXP key : keys) {
    const bool in_order =
        TYPEOF(key) == REALSXP
            ? rises_within_ties(Values(REAL(key), rows), untied)
            : (TYPEOF(key) == INTSXP || TYPEOF(key) == LGLSXP) &&
                  rises_within_ties(Span<const int>(INTEGER(key), rows),
                                    untied);
    if (!in_order) {
      return false;
    }
  }
  return true;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_settle_widths(const Rcpp::List& groups,
                             const Rcpp::NumericVector& age,
                             const Rcpp::NumericVector& width) {
  const Batch batch(groups);
  Rcpp::NumericVector settled =
      width.size() == 0 ? missing_numbers(age.size()) : Rcpp::clone(width);
  const Values ages = values(age);
  const Output widths = output(settled);
  AgeProblem problem;
  for (int i = 0; i < batch.size() && problem.status.ok(); ++i) {
    problem = settle_widths(batch.part(ages, i), batch.part(widths, i));
    problem.row += batch.first_row(i);
  }
  return Rcpp::List::create(
      Rcpp::Named("width") = settled,
      Rcpp::Named("status") = status_codes({problem.status}),
      Rcpp::Named("row") = problem.row + 1);
}

// Sums of x over runs of rows, NA where a run holds one.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_sum_runs(const Rcpp::NumericVector& x,
                                 const Rcpp::IntegerVector& offsets) {
  const Values cells = values(x);
  const Span<const int> bounds = values(offsets);
  Rcpp::NumericVector sums(bounds.size() - 1);
  for (int i = 0; i + 1 < bounds.size(); ++i) {
    double sum = 0.0;
    for (const double cell : cells.slice(bounds[i], bounds[i + 1])) {
      sum += cell;
    }
    sums[i] = to_r(sum);
  }
  return sums;
}

// The least-squares line of y on x in each group.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_lines(const Rcpp::List& groups, const Rcpp::NumericVector& x,
                         const Rcpp::NumericVector& y) {
  const Batch batch(groups);
  const Columns lines(batch.size(), {"intercept", "slope"});
  for (int i = 0; i < batch.size(); ++i) {
    const Line line =
        fit_line(batch.part(values(x), i), batch.part(values(y), i));
    lines.set(i, {line.intercept, line.slope});
  }
  return lines.list();
}

// Where each run of equal keys starts, and where the last ends. The keys are
// logical, integer or double.
// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector cpp_run_offsets(const Rcpp::List& keys, int rows) {
  std::vector<char> starts(rows);
  for (SEXP key : keys) {
    if (TYPEOF(key) == REALSXP) {
      mark_changes(Values(REAL(key), rows), starts);
    } else {
      mark_changes(Span<const int>(INTEGER(key), rows), starts);
    }
  }
  std::vector<int> offsets;
  for (int row = 0; row < rows; ++row) {
    if (row == 0 || starts[row] != 0) {
      offsets.push_back(row);
    }
  }
  offsets.push_back(rows);
  return Rcpp::IntegerVector(offsets.begin(), offsets.end());
}

// The first row, from 1, that is infinite, out of range or wrongly missing; 0
// if there is none.
// [[Rcpp::export(rng = false)]]
int cpp_first_outside(const Rcpp::NumericVector& x, double min, double max,
                      bool missing) {
  const Values cells = values(x);
  for (int row = 0; row < cells.size(); ++row) {
    const double cell = cells[row];
    if (std::isnan(cell) ? !missing
                         : cell < min || cell > max || std::isinf(cell)) {
      return row + 1;
    }
  }
  return 0;
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_step_means(double first_age, double step,
                                   const Rcpp::NumericVector& levels,
                                   const Rcpp::NumericVector& age,
                                   const Rcpp::NumericVector& width) {
  const StepTable table{first_age, step, values(levels)};
  Rcpp::NumericVector means = missing_numbers(age.size());
  for (R_xlen_t i = 0; i < age.size(); ++i) {
    means[i] = table.mean(age[i], width[i]);
  }
  return means;
}
