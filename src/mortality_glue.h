#ifndef FECUNDR_MORTALITY_GLUE_H_
#define FECUNDR_MORTALITY_GLUE_H_

#include "base_glue.h"
#include "core/mortality/life_table.h"

namespace fecundr {

// The list from R's mortality_tables(). Its `table` says which life table each
// schedule uses.
class LifeBatch {
 public:
  explicit LifeBatch(const Rcpp::List& life);
  bool has(int i) const { return table_[i] != NA_INTEGER; }
  LifeTable operator[](int i) const { return table(table_[i] - 1); }
  // The tables themselves, from 0, and their survivors at each age, if known.
  LifeTable table(int j) const {
    return {batch_.part(age_, j), batch_.part(width_, j),
            batch_.part(lived_, j), open_years_[j]};
  }
  Values survivors(int j) const { return batch_.part(entering_, j); }

 private:
  Batch batch_;
  Values age_, width_, lived_, entering_, open_years_;
  Span<const int> table_;
};

}  // namespace fecundr

#endif  // FECUNDR_MORTALITY_GLUE_H_
