#ifndef FECUNDR_CORE_PARITY_EXPOSURE_H_
#define FECUNDR_CORE_PARITY_EXPOSURE_H_

// Person-years by age and parity from birth histories.

#include <algorithm>

#include "../survey/rates.h"

namespace fecundr {

// Adds one woman's years to cells that run by period, parity and age. She
// changes parity in the middle of the month of a birth, so half of that month
// goes to each side.
inline void add_parity_exposure(const BirthHistories& histories,
                                const LexisGrid& grid, int woman,
                                Output weighted, Output unweighted) {
  const int born = histories.born[woman];
  const int interview = histories.interview[woman];
  const int first_birth = histories.first_birth[woman];
  const int births = histories.first_birth[woman + 1] - first_birth;
  const double weight = histories.weight[woman];
  for (int p = 0; p < grid.period_start.size(); ++p) {
    const int start =
        grid.period_start[p] + (grid.from_interview ? interview : 0);
    const int end = std::min(start + grid.period_months, interview);
    const auto add = [&](int parity, int from, int to, double share,
                         double sampled) {
      from = std::max(from, start);
      to = std::min(to, end);
      if (from >= to) {
        return;
      }
      const int first =
          (p * grid.orders + std::min(parity, grid.orders - 1)) * grid.ages();
      lexis_exposure(grid, from - born, to - born, [&](int age, int months) {
        if (age < grid.ages()) {
          weighted[first + age] += weight * share * months / 12.0;
          unweighted[first + age] += sampled * months / 12.0;
        }
      });
    };
    for (int parity = 0; parity <= births; ++parity) {
      for (const int shift : {0, 1}) {
        const int next = first_birth + parity;
        add(parity, parity == 0 ? born : histories.birth_date[next - 1] + shift,
            parity == births ? end : histories.birth_date[next] + shift, 0.5,
            0.5);
      }
    }
    // The never married, whom a sample of wives leaves out, are childless.
    add(0, born, end, histories.exposure_factor[woman] - 1.0, 0.0);
  }
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_PARITY_EXPOSURE_H_
