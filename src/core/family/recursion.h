#ifndef FECUNDR_CORE_FAMILY_RECURSION_H_
#define FECUNDR_CORE_FAMILY_RECURSION_H_

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "../base/span.h"
#include "../base/status.h"
#include "model.h"

// Expected-value family building. FERMOD is one cohort of identical couples;
// Barrett's model is a weighted sum of such cohorts.

namespace fecundr {

// Shares of all women, by month of marriage.
using MonthlyMass = std::vector<double>;

struct FamilyPlan {
  PregnancyModel pregnancy;
  Contraception contraception;
  std::vector<double> by_parity;  // Multiplies each cohort's fecundability.
  // The share not yet sterile at each monthly trial. Sterility is independent
  // of the history, so it only has to weight the conceptions.
  MonthlyMass fertile;
  double marriage_age = 0, months_per_year = 0, decline_years = 0;
};

struct Cohort {
  double weight, fecundability, menopause_age;
};

// Adds `mass`, spread over the months from `start`, as far as `target` goes.
inline void spread_mass(double mass, const MonthDistribution& delay, int start,
                        MonthlyMass& target) {
  constexpr double kNegligible = 1e-20;
  if (mass < kNegligible) {
    return;
  }
  const int count = std::min(static_cast<int>(delay.size()),
                             static_cast<int>(target.size()) - start);
  for (int i = 0; i < count; ++i) {
    target[start + i] += mass * delay[i];
  }
}

// Takes one cohort from each parity to the next.
class ParityStep {
 public:
  ParityStep(const FamilyPlan& plan, const Cohort& cohort)
      : plan_(plan),
        weight_(cohort.weight),
        after_loss_(plan.pregnancy.time_out(kFoetalLoss)),
        after_stillbirth_(plan.pregnancy.time_out(kStillbirth)) {
    for (std::size_t month = 0; month < plan.fertile.size(); ++month) {
      const double age =
          plan.marriage_age + static_cast<double>(month) / plan.months_per_year;
      const double left =
          decline_factor(cohort.menopause_age - age, plan.decline_years);
      if (left == 0) {
        break;
      }
      fecundability_.push_back(cohort.fecundability * left);
      outcomes_.push_back(plan.pregnancy.outcome_probabilities(age));
    }
  }

  int trials() const { return static_cast<int>(fecundability_.size()); }

  // Conceptions of first births.
  MonthlyMass first() const { return conceive(0, {weight_}, {1.0}); }

  // From the conceptions of the births that gave `parity`, those of the next.
  MonthlyMass next(int parity, const MonthlyMass& conceptions) const {
    MonthlyMass births(trials());
    for (int month = 0; month < static_cast<int>(conceptions.size()); ++month) {
      spread_mass(conceptions[month], plan_.pregnancy.gestation[kLiveBirth],
                  month, births);
    }
    return conceive(parity, births, plan_.pregnancy.rest[kLiveBirth]);
  }

 private:
  MonthlyMass conceive(int parity, const MonthlyMass& births,
                       const MonthDistribution& rest) const {
    const Contraception& control = plan_.contraception;
    const bool dated =
        control.spaces(parity) && at_parity(control.spacing_months, parity) > 0;
    MonthlyMass susceptible(trials() + 1), spacers, conceptions(trials());
    const int months = std::min(static_cast<int>(births.size()), trials());
    for (int birth = 0; birth < months; ++birth) {
      if (!dated) {
        spread_mass(births[birth], rest, birth, susceptible);
      } else if (births[birth] > 0) {
        // Each month's mothers are followed apart until their spacing ends.
        const int end = std::min(control.spacing_end(parity, birth), trials());
        spacers.assign(susceptible.size(), 0);
        spread_mass(births[birth], rest, birth, spacers);
        advance(parity, birth, end, spacers, conceptions);
        for (int month = end; month < trials(); ++month) {
          susceptible[month] += spacers[month];
        }
      }
    }
    advance(parity, 0, trials(), susceptible, conceptions);
    return conceptions;
  }

  // Runs the trials from the month of the last birth up to `end`.
  void advance(int parity, int last_birth, int end, MonthlyMass& susceptible,
               MonthlyMass& conceptions) const {
    const double scale = at_parity(plan_.by_parity, parity);
    for (int month = last_birth; month < end; ++month) {
      const double conceiving =
          susceptible[month] * scale * fecundability_[month] *
          plan_.contraception.residual(parity, month, last_birth);
      const std::array<double, kOutcomes>& share = outcomes_[month];
      susceptible[month + 1] += susceptible[month] - conceiving;
      spread_mass(conceiving * share[kFoetalLoss], after_loss_, month,
                  susceptible);
      spread_mass(conceiving * share[kStillbirth], after_stillbirth_, month,
                  susceptible);
      conceptions[month] += conceiving * share[kLiveBirth];
    }
  }

  const FamilyPlan& plan_;
  double weight_;
  MonthDistribution after_loss_, after_stillbirth_;
  std::vector<double> fecundability_;
  std::vector<std::array<double, kOutcomes>> outcomes_;
};

// The cohort's conceptions of live births by order, before sterility.
inline std::vector<MonthlyMass> conceptions_by_order(const ParityStep& step) {
  constexpr double kExhausted = 1e-17;
  std::vector<MonthlyMass> orders;
  MonthlyMass current = step.first();
  while (std::accumulate(current.begin(), current.end(), 0.0) > kExhausted) {
    orders.push_back(std::move(current));
    current = step.next(static_cast<int>(orders.size()), orders.back());
  }
  return orders;
}

// Live births by order and month of delivery, summed over cohorts.
class ExpectedBirths {
 public:
  explicit ExpectedBirths(const FamilyPlan& plan)
      : plan_(plan),
        months_(plan.fertile.size() +
                plan.pregnancy.gestation[kLiveBirth].size()) {}

  void add(const Cohort& cohort) {
    const ParityStep step(plan_, cohort);
    const std::vector<MonthlyMass> orders = conceptions_by_order(step);
    births_.resize(std::max(births_.size(), orders.size()),
                   MonthlyMass(months_));
    for (std::size_t order = 0; order < orders.size(); ++order) {
      for (int month = 0; month < step.trials(); ++month) {
        spread_mass(orders[order][month] * plan_.fertile[month],
                    plan_.pregnancy.gestation[kLiveBirth], month,
                    births_[order]);
      }
    }
  }

  const std::vector<MonthlyMass>& by_order() const { return births_; }

  MonthlyMass all_orders() const {
    MonthlyMass all(months_);
    for (const MonthlyMass& order : births_) {
      spread_mass(1, order, 0, all);
    }
    return all;
  }

 private:
  const FamilyPlan& plan_;
  std::size_t months_;
  std::vector<MonthlyMass> births_;
};

// Adds, for each month in `cuts`, the share of women who belong to the cohort
// and conceive a live birth in that month or later. Each is counted once, at
// the first such birth: the one whose forerunner was conceived before the cut.
inline void add_later_mothers(const FamilyPlan& plan, const Cohort& cohort,
                              Span<const int> cuts, Output shares) {
  const ParityStep step(plan, cohort);
  const bool later_cut =
      std::any_of(cuts.begin(), cuts.end(), [](int cut) { return cut > 0; });
  std::vector<MonthlyMass> orders;
  if (later_cut) {
    orders = conceptions_by_order(step);
  }
  // Parities that behave alike take their step together.
  const std::size_t distinct = std::max<std::size_t>(
      plan.by_parity.size(),
      plan.contraception.used() ? plan.contraception.desired_children : 0);
  for (; orders.size() > distinct; orders.pop_back()) {
    for (int month = 0; month < step.trials(); ++month) {
      orders[distinct - 1][month] += orders.back()[month];
    }
  }
  const MonthlyMass first = step.first();
  for (int i = 0; i < cuts.size(); ++i) {
    const int cut = std::min(cuts[i], step.trials());
    const auto from_cut = [&](const MonthlyMass& mass) {
      return std::inner_product(mass.begin() + cut, mass.end(),
                                plan.fertile.begin() + cut, 0.0);
    };
    shares[i] += from_cut(first);
    for (int parity = 1; parity <= static_cast<int>(orders.size()); ++parity) {
      const auto earlier = orders[parity - 1].begin();
      shares[i] += from_cut(step.next(parity, {earlier, earlier + cut}));
    }
  }
}

struct Moments {
  double total = 0, mean = kMissing, sd = kMissing, skewness = kMissing;
};

// Of the values 0, 1, 2, ... with these weights.
inline Moments weighted_moments(Values weights) {
  Moments result;
  double sum = 0;
  for (int i = 0; i < weights.size(); ++i) {
    result.total += weights[i];
    sum += weights[i] * i;
  }
  if (result.total <= 0) {
    return result;
  }
  result.mean = sum / result.total;
  double second = 0;
  double third = 0;
  for (int i = 0; i < weights.size(); ++i) {
    const double gap = i - result.mean;
    second += weights[i] * gap * gap / result.total;
    third += weights[i] * gap * gap * gap / result.total;
  }
  result.sd = std::sqrt(second);
  // Below this, skewness is rounding error divided by almost nothing.
  constexpr double kLeastVariance = 1e-8;
  if (second > kLeastVariance) {
    result.skewness = third / (second * result.sd);
  }
  return result;
}

struct FamilyAtDuration {
  std::vector<double> parity;   // The probabilities of 0, 1, 2, ... births.
  std::vector<Moments> timing;  // Of the month of each birth, from the first.
};

// How many of the months lie from 0 to `last`, which may be infinite.
inline int months_through(double last, const MonthlyMass& mass) {
  return static_cast<int>(std::min(last + 1, static_cast<double>(mass.size())));
}

// Counts the births in months 0 to `duration`.
inline FamilyAtDuration family_at(const std::vector<MonthlyMass>& births,
                                  double duration) {
  constexpr double kRarest = 1e-12;
  FamilyAtDuration family;
  double reached = 1;
  for (const MonthlyMass& order : births) {
    const Moments timing =
        weighted_moments({order.data(), months_through(duration, order)});
    if (timing.total < kRarest) {
      break;
    }
    family.parity.push_back(std::max(0.0, reached - timing.total));
    family.timing.push_back(timing);
    reached = timing.total;
  }
  family.parity.push_back(reached);
  return family;
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_FAMILY_RECURSION_H_
