#ifndef FECUNDR_REPRODUCTION_GLUE_H_
#define FECUNDR_REPRODUCTION_GLUE_H_

// Views of R's parents, and results with several rows for a schedule.

#include "core/reproduction/lotka.h"
#include "mortality_glue.h"

namespace fecundr {

// A table that goes with the schedule has no rows with its keys.
inline constexpr Status kUnmatched{"unmatched_keys"};

// The list from R's parents_batch(). Its `chosen` says which of its schedules
// to use, in order, and its life tables are in that order too.
class ParentsBatch {
 public:
  explicit ParentsBatch(const Rcpp::List& parents);
  int size() const { return chosen_.size(); }
  // Only for a schedule whose net() is ok.
  Parents operator[](int i) const {
    return {batch_.schedule(chosen_[i] - 1), part(share_, i), life_[i]};
  }
  // Schedule i's part of a column that has one value, or one for each row.
  Values part(Values whole, int i) const {
    return whole.size() == 1 ? whole : batch_.part(whole, chosen_[i] - 1);
  }
  Status net(int i, NetFertility& births) const {
    if (chosen_[i] == NA_INTEGER) {
      return kUnmatched;
    }
    return life_.has(i) ? net_fertility((*this)[i], partial_, births)
                        : kNoLifeTable;
  }

 private:
  Batch batch_;
  LifeBatch life_;
  Values share_;
  Span<const int> chosen_;
  bool partial_;
};

// The rows of results for one schedule.
struct ResultRows {
  std::vector<double> cells;

  void add(std::initializer_list<double> row) {
    cells.insert(cells.end(), row);
  }
};

// Runs work(i, rows) for each schedule and stacks the rows. A schedule that
// fails keeps one row of NA. Gives `columns`, each row's `schedule`, and each
// schedule's `status`.
Rcpp::List stack_results(int size, const std::vector<const char*>& names,
                         const Rcpp::List& control,
                         const std::function<Status(int, ResultRows&)>& work);

}  // namespace fecundr

#endif  // FECUNDR_REPRODUCTION_GLUE_H_
