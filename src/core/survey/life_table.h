#ifndef FECUNDR_CORE_SURVEY_LIFE_TABLE_H_
#define FECUNDR_CORE_SURVEY_LIFE_TABLE_H_

#include <algorithm>
#include <cmath>
#include <vector>

#include "../base/span.h"
#include "../base/status.h"
#include "design.h"

// The wait for the next birth, month by month, by the product limit of Kaplan
// and Meier. A wait may be seen from part of the way through, and cut short.

namespace fecundr {

// Each wait is at risk from month `from` to the month before `to`, in which it
// ends with a birth if it is `closed`. They are sorted by stratum and cluster.
struct Waits {
  Span<const int> woman;
  Span<const int> from;
  Span<const int> to;
  Span<const int> closed;
  Values weight;

  Waits slice(int first, int last) const {
    return {woman.slice(first, last), from.slice(first, last),
            to.slice(first, last), closed.slice(first, last),
            weight.slice(first, last)};
  }
};

struct WaitMonth {
  double at_risk = 0;
  double births = 0;
  int unweighted_at_risk = 0;
  int unweighted_births = 0;

  // The counts decide the extremes, which rounded weights could miss.
  double hazard() const {
    if (unweighted_births == 0) {
      return 0;
    }
    return unweighted_births == unweighted_at_risk ? 1 : births / at_risk;
  }

  WaitMonth without(const WaitMonth& part) const {
    return {at_risk - part.at_risk, births - part.births,
            unweighted_at_risk - part.unweighted_at_risk,
            unweighted_births - part.unweighted_births};
  }
};

inline void add_wait(const Waits& waits, int i, std::vector<WaitMonth>& table) {
  const int months = static_cast<int>(table.size());
  for (int m = waits.from[i]; m < std::min(waits.to[i], months); ++m) {
    table[m].at_risk += waits.weight[i];
    ++table[m].unweighted_at_risk;
  }
  if (waits.closed[i] && waits.to[i] <= months) {
    table[waits.to[i] - 1].births += waits.weight[i];
    ++table[waits.to[i] - 1].unweighted_births;
  }
}

class WaitTable {
 public:
  WaitTable(const Waits& waits, const SurveyDesign& design, int size)
      : months(size), survival(size), se(size, kMissing) {
    for (int i = 0; i < waits.woman.size(); ++i) {
      add_wait(waits, i, months);
    }
    double waiting = 1;
    for (int m = 0; m < size; ++m) {
      waiting *= 1 - months[m].hazard();
      survival[m] = waiting;
    }
    find_errors(waits, design);
  }

  // The month by which a `share` of all waits have ended. If exactly that many
  // have, it is midway to the next birth, as for any median.
  double quantile(double share) const {
    constexpr double kTie = 1e-9;
    const auto first_below = [&](double level) {
      return std::find_if(survival.begin(), survival.end(),
                          [&](double s) { return s < level; });
    };
    const auto reached = first_below(1 - share + kTie);
    if (share <= 0 || reached == survival.end()) {
      return kMissing;
    }
    const auto passed = first_below(1 - share - kTie);
    const double month = static_cast<double>(reached - survival.begin());
    return passed == survival.end()
               ? month
               : month + static_cast<double>(passed - reached) / 2;
  }

  // Tukey's trimean of the waits that end by `month`.
  double trimean(int month) const {
    const double ended = 1 - survival[month];
    return (quantile(ended / 4) + 2 * quantile(ended / 2) +
            quantile(3 * ended / 4)) /
           4;
  }

  std::vector<WaitMonth> months;
  std::vector<double> survival;  // at the end of each month
  std::vector<double> se;

 private:
  void find_errors(const Waits& waits, const SurveyDesign& design) {
    const int size = static_cast<int>(months.size());
    DesignVariance variance(design, size);
    std::vector<WaitMonth> cluster(size);
    const int clusters = variance.run(
        waits.woman, [&](int i) { add_wait(waits, i, cluster); },
        [&] {
          // The survival without this cluster is `survival + move`.
          double move = 0;
          for (int m = 0; m < size; ++m) {
            const double hazard = months[m].hazard();
            const double change = hazard_change(m, cluster[m], design);
            move = move * (1 - hazard - (design.jackknife ? change : 0)) -
                   (m > 0 ? survival[m - 1] : 1) * change;
            variance.add(m, move);
            cluster[m] = WaitMonth();
          }
        });
    for (int m = 0; clusters > 1 && m < size; ++m) {
      se[m] = std::sqrt(variance[m]);
    }
  }

  double hazard_change(int m, const WaitMonth& part,
                       const SurveyDesign& design) const {
    const WaitMonth& whole = months[m];
    if (part.unweighted_at_risk == 0) {
      return 0;
    }
    return design.jackknife ? whole.without(part).hazard() - whole.hazard()
                            : -design.move(part.births, part.at_risk,
                                           whole.hazard(), whole.at_risk);
  }
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_SURVEY_LIFE_TABLE_H_
