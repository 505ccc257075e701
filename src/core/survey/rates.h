#ifndef FECUNDR_CORE_SURVEY_RATES_H_
#define FECUNDR_CORE_SURVEY_RATES_H_

#include <algorithm>
#include <vector>

#include "../base/span.h"
#include "../base/status.h"
#include "young_ages.h"

// Births and exposure from birth histories. Dates are whole months, and every
// interval includes its start and leaves out its end. Exposure is cut straight
// from each woman's line on the Lexis diagram, so no woman-month is stored.

namespace fecundr {

struct BirthHistories {
  Span<const int> born;
  Span<const int> interview;
  Values weight;
  Values exposure_factor;
  Span<const int> first_birth;  // offsets into `birth_date`, one past the end
  Span<const int> birth_date;   // in order of date for each woman
  // The rest may be empty.
  Span<const int> birth_trait{};  // of each birth, from 0
  Span<const int> entry{};        // the date from which each woman counts
  Span<const int> youngest{};     // the least age that her survey interviewed
};

// The cells wanted: periods by durations since entry by traits of the birth by
// birth orders by age groups. After its age groups each schedule has a cell for
// the general fertility rate, and one for whatever falls outside the ages.
struct LexisGrid {
  Span<const int> period_start;
  int period_months = 0;
  bool from_interview = false;  // are the starts counted from the interview?
  Span<const int> age_breaks;   // in months
  int orders = 1;               // the last is open
  int traits = 1;
  Span<const int> duration_starts{};  // in months; the last is open

  int durations() const { return std::max(duration_starts.size(), 1); }
  int kinds() const { return traits * orders; }
  int ages() const { return age_breaks.size() - 1; }
  int general_cell() const { return ages(); }
  int outside_cell() const { return ages() + 1; }
  int stride() const { return ages() + 2; }
  int schedules() const { return period_start.size() * durations() * kinds(); }
  double width(int age) const {
    return (age_breaks[age + 1] - age_breaks[age]) / 12.0;
  }
  int cells() const { return schedules() * stride(); }

  // -1 before the first break, and ages() from the last on.
  int age_group(int months) const {
    return static_cast<int>(
        std::upper_bound(age_breaks.begin(), age_breaks.end(), months) -
        age_breaks.begin() - 1);
  }
};

// DHS divides all births by the exposure at ages 15 to 44.
inline constexpr int kGeneralRateFrom = 15 * 12;
inline constexpr int kGeneralRateTo = 45 * 12;

// Calls `expose(cell, months)` for a woman's life between two ages in months.
template <typename Expose>
void lexis_exposure(const LexisGrid& grid, int from, int to, Expose expose) {
  int inside = 0;
  for (int a = std::max(grid.age_group(from), 0);
       a < grid.ages() && grid.age_breaks[a] < to; ++a) {
    const int months = std::min(to, grid.age_breaks[a + 1]) -
                       std::max(from, grid.age_breaks[a]);
    expose(a, months);
    inside += months;
  }
  const int general =
      std::min(to, kGeneralRateTo) - std::max(from, kGeneralRateFrom);
  if (general > 0) {
    expose(grid.general_cell(), general);
  }
  if (inside < to - from) {
    expose(grid.outside_cell(), to - from - inside);
  }
}

// A stretch of one woman's life, between two ages in months, that lies in one
// period and one duration. Its schedules start at `schedule`.
struct LexisSpell {
  int woman;
  int from;
  int to;
  int schedule;
  YoungAges young;
};

template <typename Add>
void lexis_spell_exposure(const LexisGrid& grid, const LexisSpell& spell,
                          Add add) {
  const YoungAges& young = spell.young;
  for (int from = spell.from, to = 0; from < spell.to; from = to) {
    to = from < young.youngest ? std::min(from / 12 * 12 + 12, spell.to)
                               : spell.to;
    lexis_exposure(grid, from, to, [&](int cell, int months) {
      const double scale =
          young.youngest > 0 && cell < grid.ages()
              ? young.weight(from) * young.stretch(grid.age_breaks[cell],
                                                   grid.age_breaks[cell + 1])
              : 1;
      for (int kind = 0; kind < grid.kinds(); ++kind) {
        add((spell.schedule + kind) * grid.stride() + cell, 0, months, scale);
      }
    });
  }
}

template <typename Add>
void lexis_spell_births(const BirthHistories& histories, const LexisGrid& grid,
                        const LexisSpell& spell, Add add) {
  const int first_birth = histories.first_birth[spell.woman];
  for (int b = histories.first_birth[spell.woman + 1] - 1; b >= first_birth;
       --b) {
    const int age = histories.birth_date[b] - histories.born[spell.woman];
    if (age < spell.from) {
      break;
    }
    if (age >= spell.to) {
      continue;
    }
    const int trait =
        histories.birth_trait.empty() ? 0 : histories.birth_trait[b];
    const int order = std::min(b - first_birth, grid.orders - 1);
    const int first =
        (spell.schedule + trait * grid.orders + order) * grid.stride();
    const int group = grid.age_group(age);
    if (group >= 0 && group < grid.ages()) {
      add(first + group, 1, 0, spell.young.weight(age));
    } else {
      add(first + grid.outside_cell(), 1, 0, 1);
    }
    add(first + grid.general_cell(), 1, 0, 1);
  }
}

// Calls `add(cell, births, months, scale)` for all that one woman contributes;
// `scale` multiplies her weight. The month of the interview is incomplete, and
// never counts.
template <typename Add>
void lexis_walk(const BirthHistories& histories, const LexisGrid& grid,
                int woman, Add add) {
  const int born = histories.born[woman];
  const int interview = histories.interview[woman];
  const int entry = histories.entry.empty() ? born : histories.entry[woman];
  const int youngest =
      histories.youngest.empty() ? 0 : histories.youngest[woman];
  const Span<const int> durations = grid.duration_starts;
  for (int p = 0; p < grid.period_start.size(); ++p) {
    const int start =
        grid.period_start[p] + (grid.from_interview ? interview : 0);
    const int end = std::min(start + grid.period_months, interview);
    for (int d = 0; d < grid.durations(); ++d) {
      const int from =
          std::max(start, entry + (durations.empty() ? 0 : durations[d]));
      const int to = d + 1 < durations.size()
                         ? std::min(end, entry + durations[d + 1])
                         : end;
      if (from < to) {
        const LexisSpell spell{woman,
                               from - born,
                               to - born,
                               (p * grid.durations() + d) * grid.kinds(),
                               {youngest, interview - end, interview - start}};
        lexis_spell_exposure(grid, spell, add);
        lexis_spell_births(histories, grid, spell, add);
      }
    }
  }
}

struct LexisCounts {
  double births = 0;
  double exposure = 0;  // years
  double unweighted_births = 0;
  double unweighted_months = 0;

  double rate() const { return exposure > 0 ? births / exposure : kMissing; }

  void add(const BirthHistories& histories, int woman, int born, int months,
           double scale) {
    const double weight = scale * histories.weight[woman];
    births += weight * born;
    exposure += weight * histories.exposure_factor[woman] * months / 12;
    unweighted_births += born;
    unweighted_months += months;
  }
};

inline std::vector<LexisCounts> lexis_counts(const BirthHistories& histories,
                                             const LexisGrid& grid,
                                             Span<const int> women) {
  std::vector<LexisCounts> counts(grid.cells());
  for (const int woman : women) {
    lexis_walk(histories, grid, woman,
               [&](int cell, int births, int months, double scale) {
                 counts[cell].add(histories, woman, births, months, scale);
               });
  }
  return counts;
}

struct LexisTotal {
  double fertility = 0;  // NaN if an age group has no exposure
  LexisCounts counts;
};

inline LexisTotal lexis_total(const LexisGrid& grid,
                              const std::vector<LexisCounts>& counts,
                              int schedule) {
  LexisTotal total;
  for (int a = 0; a < grid.ages(); ++a) {
    const LexisCounts& cell = counts[schedule * grid.stride() + a];
    total.fertility += grid.width(a) * cell.rate();
    total.counts.births += cell.births;
    total.counts.exposure += cell.exposure;
    total.counts.unweighted_births += cell.unweighted_births;
    total.counts.unweighted_months += cell.unweighted_months;
  }
  return total;
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_SURVEY_RATES_H_
