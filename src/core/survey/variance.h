#ifndef FECUNDR_CORE_SURVEY_VARIANCE_H_
#define FECUNDR_CORE_SURVEY_VARIANCE_H_

#include <algorithm>
#include <cmath>
#include <vector>

#include "../base/status.h"
#include "rates.h"
#include "shared_error.h"

// Design-based variances of rates and of their totals. A cluster with b births
// and exposure e moves the rate r = B / E by (b - r e) / (E - e) when deleted,
// and by (b - r e) / E to first order, so both methods need just one more pass
// over the women, one cluster at a time.

namespace fecundr {

struct SurveyDesign {
  Span<const int> cluster;        // of each woman
  Span<const int> stratum;        // of each woman
  Span<const int> stratum_sizes;  // clusters in the whole sample
  bool jackknife = true;
  bool lone_clusters_vary = true;  // or they were chosen with certainty
};

// Sums for the few indices that a cluster or a stratum touches.
template <typename Sum>
class SparseSums {
 public:
  explicit SparseSums(int size) : sums_(size), used_(size) {}

  Sum& operator[](int i) {
    if (!used_[i]) {
      used_[i] = 1;
      indices_.push_back(i);
    }
    return sums_[i];
  }

  // Hands each sum to `use(index, sum)`, and forgets it.
  template <typename Use>
  void drain(Use use) {
    for (const int i : indices_) {
      use(i, sums_[i]);
      sums_[i] = Sum();
      used_[i] = 0;
    }
    indices_.clear();
  }

 private:
  std::vector<Sum> sums_;
  std::vector<char> used_;
  std::vector<int> indices_;
};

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
        stratum_(grid.cells() + grid.schedules()),
        variance_(grid.cells() + grid.schedules()) {}

  // `women` are sorted by stratum and cluster.
  SurveyErrors run(const BirthHistories& histories, Span<const int> women) {
    int clusters = 0;
    for (int i = 0; i < women.size(); ++i) {
      const int woman = women[i];
      lexis_walk(histories, grid_, woman, [&](int cell, int born, int months) {
        cluster_[cell].add(histories, woman, born, months);
      });
      const bool last = i + 1 == women.size();
      if (last || design_.cluster[women[i + 1]] != design_.cluster[woman]) {
        close_cluster();
        ++clusters;
      }
      const int stratum = design_.stratum[woman];
      if (!design_.jackknife &&
          (last || design_.stratum[women[i + 1]] != stratum)) {
        close_stratum(design_.stratum_sizes[stratum]);
      }
    }
    if (design_.jackknife) {
      stratum_.drain([&](int i, const Moments& moves) {
        variance_[i] = moves.squares * (clusters - 1) / clusters;
      });
    }
    return errors(clusters);
  }

 private:
  struct Moments {
    double sum = 0;
    double squares = 0;
    void add(double value) {
      sum += value;
      squares += value * value;
    }
  };

  double influence(const LexisCounts& part, const LexisCounts& whole) const {
    if (part.unweighted_months > 0 &&
        part.unweighted_months == whole.unweighted_months) {
      return kMissing;  // there is no other cluster to compare this one with
    }
    return (part.births - whole.rate() * part.exposure) /
           (whole.exposure - (design_.jackknife ? part.exposure : 0));
  }

  void close_cluster() {
    cluster_.drain([&](int cell, const LexisCounts& part) {
      const double move = influence(part, counts_[cell]);
      stratum_[cell].add(move);
      const int age = cell % grid_.stride();
      if (age < grid_.ages() && !std::isnan(move)) {
        totals_[cell / grid_.stride()] += move * grid_.width(age);
      }
    });
    totals_.drain([&](int schedule, double move) {
      stratum_[grid_.cells() + schedule].add(move);
    });
  }

  // Clusters with no women of this group count, with no influence. A lone
  // cluster is compared with the mean of all clusters, which is zero.
  void close_stratum(int clusters) {
    stratum_.drain([&](int i, const Moments& moves) {
      if (clusters > 1) {
        const double spread = moves.squares - moves.sum * moves.sum / clusters;
        variance_[i] += std::fabs(spread) * clusters / (clusters - 1);
      } else if (design_.lone_clusters_vary) {
        variance_[i] += moves.squares;
      }
    });
  }

  SurveyErrors errors(int clusters) const {
    SurveyErrors errors{std::vector<double>(variance_.size(), kMissing),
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
      errors.se[total] = standard_error(
          variance_[total], lexis_total(grid_, counts_, schedule).counts,
          years);
    }
  }

  const LexisGrid& grid_;
  const SurveyDesign& design_;
  const std::vector<LexisCounts>& counts_;
  SparseSums<LexisCounts> cluster_;
  SparseSums<double> totals_;
  SparseSums<Moments> stratum_;
  std::vector<double> variance_;
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_SURVEY_VARIANCE_H_
