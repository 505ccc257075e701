#ifndef FECUNDR_CORE_SURVEY_VARIANCE_H_
#define FECUNDR_CORE_SURVEY_VARIANCE_H_

#include <algorithm>
#include <cmath>
#include <vector>

#include "../base/status.h"
#include "design.h"
#include "rates.h"
#include "shared_error.h"

// Design-based errors of rates and of their totals, from one more pass over the
// women, a cluster at a time.

namespace fecundr {

struct SurveyErrors {
  std::vector<double> se;  // of each cell's rate, then of each schedule's total
  int clusters;
  std::vector<double> shared;  // of each cell: see shared_error.h
};

class SurveyVariance {
 public:
  SurveyVariance(const LexisGrid& grid, const SurveyDesign& design,
                 const std::vector<LexisCounts>& counts)
      : grid_(grid),
        design_(design),
        counts_(counts),
        cluster_(grid.cells()),
        totals_(grid.schedules()),
        variance_(design, grid.cells() + grid.schedules()) {}

  // `women` are sorted by stratum and cluster.
  SurveyErrors run(const BirthHistories& histories, Span<const int> women) {
    const auto visit = [&](int i) {
      lexis_walk(histories, grid_, women[i],
                 [&](int cell, int born, int months, double scale) {
                   cluster_[cell].add(histories, women[i], born, months, scale);
                 });
    };
    return errors(variance_.run(women, visit, [&] { close_cluster(); }));
  }

 private:
  double influence(const LexisCounts& part, const LexisCounts& whole) const {
    if (part.unweighted_months > 0 &&
        part.unweighted_months == whole.unweighted_months) {
      return kMissing;  // there is no other cluster to compare this one with
    }
    return design_.move(part.births, part.exposure, whole.rate(),
                        whole.exposure);
  }

  void close_cluster() {
    cluster_.drain([&](int cell, const LexisCounts& part) {
      const double move = influence(part, counts_[cell]);
      variance_.add(cell, move);
      const int age = cell % grid_.stride();
      if (age < grid_.ages() && !std::isnan(move)) {
        totals_[cell / grid_.stride()] += move * grid_.width(age);
      }
    });
    totals_.drain([&](int schedule, double move) {
      variance_.add(grid_.cells() + schedule, move);
    });
  }

  SurveyErrors errors(int clusters) const {
    SurveyErrors errors{
        std::vector<double>(grid_.cells() + grid_.schedules(), kMissing),
        clusters, std::vector<double>(grid_.cells(), kMissing)};
    for (int cell = 0; cell < grid_.cells(); ++cell) {
      if (counts_[cell].exposure > 0) {
        errors.se[cell] = standard_error(variance_[cell], counts_[cell], 1);
      }
    }
    for (int s = 0; s < grid_.schedules(); ++s) {
      close_schedule(s, errors);
    }
    return errors;
  }

  // Clusters with no births all agree, but do not show that the rate is zero:
  // the error is then what one birth would add over these `years` of age.
  static double standard_error(double variance, const LexisCounts& counts,
                               double years) {
    return counts.births > 0 || std::isnan(variance)
               ? std::sqrt(variance)
               : years * 12 / counts.unweighted_months;
  }

  void close_schedule(int schedule, SurveyErrors& errors) const {
    const int first = schedule * grid_.stride();
    const int total = grid_.cells() + schedule;
    std::vector<double> children(grid_.ages());
    std::vector<double> se(grid_.ages());
    double years = 0;
    bool whole = true;
    for (int a = 0; a < grid_.ages(); ++a) {
      years += grid_.width(a);
      if (std::isnan(errors.se[first + a])) {
        whole = false;
      } else if (counts_[first + a].births > 0) {
        children[a] = grid_.width(a) * counts_[first + a].rate();
        se[a] = grid_.width(a) * errors.se[first + a];
      }
    }
    const std::vector<double> shared =
        shared_errors(children, se, variance_[total]);
    for (int a = 0; a < grid_.ages(); ++a) {
      const double own = errors.se[first + a];
      if (!std::isnan(own)) {
        errors.shared[first + a] =
            std::clamp(shared[a] / grid_.width(a), -own, own);
      }
    }
    if (whole) {
      errors.se[total] =
          standard_error(variance_[total],
                         lexis_total(grid_, counts_, schedule).counts, years);
    }
  }

  const LexisGrid& grid_;
  const SurveyDesign& design_;
  const std::vector<LexisCounts>& counts_;
  SparseSums<LexisCounts> cluster_;
  SparseSums<double> totals_;
  DesignVariance variance_;
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_SURVEY_VARIANCE_H_
