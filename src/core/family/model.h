#ifndef FECUNDR_CORE_FAMILY_MODEL_H_
#define FECUNDR_CORE_FAMILY_MODEL_H_

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

// What the family-building models share, including their clock: months count
// from 0 at marriage, a conception in month t ends at t + gestation, and the
// next trial is in month t + gestation + rest.

namespace fecundr {

enum Outcome { kFoetalLoss, kStillbirth, kLiveBirth, kOutcomes };

// Element i is the probability of lasting i months.
using MonthDistribution = std::vector<double>;

// The distribution of the sum of two independent durations.
inline MonthDistribution add_durations(const MonthDistribution& first,
                                       const MonthDistribution& second) {
  MonthDistribution sum(first.size() + second.size() - 1);
  for (std::size_t i = 0; i < first.size(); ++i) {
    for (std::size_t j = 0; j < second.size(); ++j) {
      sum[i + j] += first[i] * second[j];
    }
  }
  return sum;
}

// How many monthly trials, the first at `start_age`, come before `age`. The
// margin keeps rounding from adding a trial at exactly that age.
inline int trials_before(double age, double start_age, double months_per_year) {
  const double months = (age - start_age) * months_per_year - 1e-9;
  return months > 0 ? static_cast<int>(months) + 1 : 0;
}

// The last value stands for all higher parities.
template <typename T>
T at_parity(const std::vector<T>& values, int parity) {
  return values[std::min<std::size_t>(parity, values.size() - 1)];
}

struct AgeLine {
  double at_reference = 0;
  double slope = 0;
  double reference_age = 0;

  double at(double age) const {
    return at_reference + slope * (age - reference_age);
  }
};

struct PregnancyModel {
  AgeLine foetal_loss, stillbirth;
  std::array<MonthDistribution, kOutcomes> gestation, rest;

  std::array<double, kOutcomes> outcome_probabilities(double age) const {
    const double lost = std::max(0.0, foetal_loss.at(age));
    const double stillborn = std::max(0.0, stillbirth.at(age));
    return {lost, stillborn, std::max(0.0, 1 - lost - stillborn)};
  }

  // From conception to the next trial.
  MonthDistribution time_out(int outcome) const {
    return add_durations(gestation[outcome], rest[outcome]);
  }
};

struct Contraception {
  int desired_children = 0;
  double stopping = 0;  // Effectiveness, from the desired parity on.
  double spacing = 0;   // Effectiveness, below it.
  std::vector<int> spacing_months{0};  // By parity, since the last birth.
  std::vector<int> spacing_until{0};   // By parity, since marriage.

  bool used() const { return stopping > 0 || spacing > 0; }

  bool spaces(int parity) const {
    return spacing > 0 && parity < desired_children;
  }

  // The first month without spacing. Marriage stands for birth 0.
  int spacing_end(int parity, int last_birth) const {
    return std::max(at_parity(spacing_until, parity),
                    last_birth + at_parity(spacing_months, parity));
  }

  // The share of natural fecundability that is left in `month`.
  double residual(int parity, int month, int last_birth) const {
    if (parity >= desired_children) {
      return 1 - stopping;
    }
    return month < spacing_end(parity, last_birth) ? 1 - spacing : 1;
  }
};

// The share of her fecundability that a woman keeps as menopause nears.
inline double decline_factor(double years_to_menopause, double decline_years) {
  return years_to_menopause >= decline_years
             ? 1
             : std::max(0.0, years_to_menopause / decline_years);
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_FAMILY_MODEL_H_
