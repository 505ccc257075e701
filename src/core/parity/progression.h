#ifndef FECUNDR_CORE_PARITY_PROGRESSION_H_
#define FECUNDR_CORE_PARITY_PROGRESSION_H_

#include "../base/span.h"
#include "../base/status.h"

namespace fecundr {

// From the women at parities 0, 1, 2, ..., those who reached each parity and
// the share of them who went on.
inline void progression_ratios(Values women, Output reached, Output ratios) {
  double beyond = 0;
  for (int parity = women.size() - 1; parity >= 0; --parity) {
    reached[parity] = beyond + women[parity];
    ratios[parity] = reached[parity] > 0 ? beyond / reached[parity] : kMissing;
    beyond = reached[parity];
  }
}

// The reverse: the shares of a cohort that reach each parity, and stop at it.
inline void progression_shares(Values ratios, Output women, Output reached) {
  double share = 1;
  for (int parity = 0; parity < ratios.size(); ++parity) {
    reached[parity] = share;
    women[parity] = share * (1 - ratios[parity]);
    share *= ratios[parity];
  }
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_PARITY_PROGRESSION_H_
