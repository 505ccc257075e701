#ifndef FECUNDR_CORE_REPRODUCTION_LESLIE_H_
#define FECUNDR_CORE_REPRODUCTION_LESLIE_H_

// The Leslie matrix, kept as its first row and its survival ratios.

#include <cmath>
#include <numeric>
#include <vector>

#include "lotka.h"

namespace fecundr {

inline constexpr Status kCoarseGroups{"coarse_groups"};

inline double people_in(const std::vector<double>& groups) {
  return std::accumulate(groups.begin(), groups.end(), 0.0);
}

inline void move_towards(std::vector<double>& x, const std::vector<double>& to,
                         double share) {
  for (std::size_t j = 0; j < x.size(); ++j) {
    x[j] += share * (to[j] - x[j]);
  }
}

class Leslie {
 public:
  // `groups` age groups of width `step` from age 0. If the last is closed,
  // people leave the population from it.
  Leslie(const Parents& parents, double step, int groups, bool open)
      : step_(step), open_(open), lived_(groups), births_(groups) {
    for (int j = 0; j < groups; ++j) {
      const double end = open && j == groups - 1 ? kInfinity : (j + 1) * step;
      lived_[j] = parents.life.years_lived(j * step, end);
      parents.for_each_rate(
          j * step, end, [&](double from, double to, double rate) {
            births_[j] += rate * parents.life.years_lived(from, to);
          });
    }
  }

  // The first group cannot bear children, nor can an open one.
  Status status() const {
    if (std::isnan(people_in(lived_))) {
      return kShortLifeTable;
    }
    return size() < 2 || births_[0] > 0.0 || (open_ && births_.back() > 0.0)
               ? kCoarseGroups
               : kOk;
  }

  int size() const { return static_cast<int>(lived_.size()); }
  double net_rate() const { return people_in(births_); }

  double birth_rate(int j) const { return per_person(births_[j], j); }

  void divide_births(double divisor) {
    for (double& births : births_) {
      births /= divisor;
    }
  }

  // Averages person-years and births with another's, which gets this `share`.
  void blend(const Leslie& other, double share) {
    move_towards(lived_, other.lived_, share);
    move_towards(births_, other.births_, share);
  }

  // Children alive at the end of a step, for each person in group j before it.
  double fertility(int j) const {
    return per_person(lived_[0] * step_births(j), j);
  }

  // The share of group j that reaches the next group, or stays in the open one.
  double survival(int j) const {
    const int last = size() - 1;
    if (open_ && j >= last - 1) {
      const double both = lived_[last - 1] + lived_[last];
      return both > 0.0 ? lived_[last] / both : 0.0;
    }
    return j == last ? 0.0 : per_person(lived_[j + 1], j);
  }

  void advance(std::vector<double>& people) const {
    const int last = size() - 1;
    const double staying = people[last] * survival(last);
    double born = people[last] * fertility(last);
    for (int j = last - 1; j >= 0; --j) {
      born += people[j] * fertility(j);
      people[j + 1] = people[j] * survival(j);
    }
    people[last] += staying;
    people[0] = born;
  }

  // The log of the dominant eigenvalue, per year.
  Growth growth() const {
    NetFertility net;
    for (int j = 0; j < size(); ++j) {
      if (births_[j] > 0.0) {
        net.push_back({j * step_, step_, births_[j]});
      }
    }
    return intrinsic_growth({&net}, GrowthMethod::kLeslie);
  }

  // The dominant eigenvector, as shares.
  std::vector<double> stable_shares(double rate) const {
    const double lambda = std::exp(rate * step_);
    const int last = size() - 1;
    std::vector<double> shares(size());
    if (lambda <= survival(last)) {
      shares[last] = 1.0;  // the open group outlasts a collapse of births
      return shares;
    }
    shares[0] = 1.0;
    for (int j = 1; j <= last; ++j) {
      shares[j] = shares[j - 1] * survival(j - 1) /
                  (j == last ? lambda - survival(last) : lambda);
    }
    const double total = people_in(shares);
    for (double& share : shares) {
      share /= total;
    }
    return shares;
  }

  // Where `people` ends up at replacement fertility: the births still expected
  // of them, over the mean age of childbearing, times the expectation of life.
  double stationary_size(const std::vector<double>& people) const {
    double to_come = 0.0;
    double expected = 0.0;
    double mean_steps = 0.0;
    for (int j = size() - 1; j >= 0; --j) {
      to_come += step_births(j);
      expected += people[j] * per_person(to_come, j);
      mean_steps += (j + 1) * step_births(j);
    }
    return expected / mean_steps * people_in(lived_);
  }

 private:
  // Births during the step that starts in group j, per person born.
  double step_births(int j) const {
    return 0.5 * (births_[j] + (j + 1 < size() ? births_[j + 1] : 0.0));
  }
  double per_person(double amount, int j) const {
    return lived_[j] > 0.0 ? amount / lived_[j] : 0.0;
  }

  double step_;
  bool open_;
  std::vector<double> lived_;
  std::vector<double> births_;
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_REPRODUCTION_LESLIE_H_
