#ifndef FECUNDR_CORE_REPRODUCTION_PROJECTION_H_
#define FECUNDR_CORE_REPRODUCTION_PROJECTION_H_

// One step of a projection, with its births and migrants.

#include <algorithm>
#include <vector>

#include "leslie.h"

namespace fecundr {

inline constexpr Status kNegativePopulation{"negative_population"};

// The rates of a span of time, on the age groups of a population.
class ProjectionStep {
 public:
  // `all_share` turns the parents' rates into births of both sexes. `net` is
  // the yearly migrants in each interval of `ages`, and may be empty.
  ProjectionStep(const Parents& parents, Values all_share, const Schedule& ages,
                 Values net, double step, int groups)
      : step_(step),
        own_(parents, step, groups, true),
        both_({parents.schedule, all_share, parents.life}, step, groups, true),
        migrants_(groups) {
    for (int i = 0; i < net.size(); ++i) {
      for (int j = 0; j < groups; ++j) {
        const double end = j == groups - 1 ? kInfinity : (j + 1) * step;
        const double shared =
            std::min(end, ages.end(i)) - std::max(j * step, ages.age[i]);
        migrants_[j] += step * net[i] * std::max(shared, 0.0) / ages.width[i];
      }
    }
  }

  const Leslie& matrix() const { return own_; }
  double migrants(int j) const { return migrants_[j]; }

  // Gives `other` this share of the step, and what was there the rest.
  void blend(const ProjectionStep& other, double share) {
    own_.blend(other.own_, share);
    both_.blend(other.both_, share);
    move_towards(migrants_, other.migrants_, share);
  }

  void scale_to_replacement() {
    both_.divide_births(own_.net_rate());
    own_.divide_births(own_.net_rate());
  }

  // Half of the migrants come at the start and half at the end. `births` gets
  // those of both sexes, by the parent's age.
  Status advance(std::vector<double>& people,
                 std::vector<double>& births) const {
    if (!add_half_migrants(people)) {
      return kNegativePopulation;
    }
    births = people;
    own_.advance(people);
    for (int j = 0; j < own_.size(); ++j) {
      births[j] = 0.5 * step_ * both_.birth_rate(j) * (births[j] + people[j]);
    }
    return add_half_migrants(people) ? kOk : kNegativePopulation;
  }

 private:
  bool add_half_migrants(std::vector<double>& people) const {
    for (int j = 0; j < own_.size(); ++j) {
      people[j] += 0.5 * migrants_[j];
      if (people[j] < 0.0) {
        return false;
      }
    }
    return true;
  }

  double step_;
  Leslie own_;
  Leslie both_;
  std::vector<double> migrants_;
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_REPRODUCTION_PROJECTION_H_
