#ifndef FECUNDR_CORE_SURVEY_DESIGN_H_
#define FECUNDR_CORE_SURVEY_DESIGN_H_

#include <cmath>
#include <vector>

#include "../base/span.h"
#include "../base/status.h"

// Design-based variances of any estimates, from how far each cluster moves
// them: when it is deleted, for the jackknife, or else to first order.

namespace fecundr {

struct SurveyDesign {
  Span<const int> cluster;        // of each woman
  Span<const int> stratum;        // of each woman
  Span<const int> stratum_sizes;  // clusters in the whole sample
  bool jackknife = true;
  bool lone_clusters_vary = true;  // or they were chosen with certainty

  // A cluster with y of Y and x of X moves the ratio r = Y / X by
  // (y - r x) / (X - x) when deleted, and by (y - r x) / X to first order.
  double move(double y, double x, double ratio, double whole) const {
    return (y - ratio * x) / (whole - (jackknife ? x : 0));
  }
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

class DesignVariance {
 public:
  DesignVariance(const SurveyDesign& design, int estimates)
      : design_(design), stratum_(estimates), variance_(estimates) {}

  // `women` has the woman of each record, sorted by stratum and cluster. Calls
  // `visit(record)` for each, and `close()`, which should add() the moves, at
  // the end of each cluster. Gives the number of clusters.
  template <typename Visit, typename Close>
  int run(Span<const int> women, Visit visit, Close close) {
    int clusters = 0;
    for (int i = 0; i < women.size(); ++i) {
      const int woman = women[i];
      visit(i);
      const bool last = i + 1 == women.size();
      if (last || design_.cluster[women[i + 1]] != design_.cluster[woman]) {
        close();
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
    return clusters;
  }

  void add(int estimate, double move) {
    Moments& moves = stratum_[estimate];
    moves.sum += move;
    moves.squares += move * move;
  }

  double operator[](int estimate) const { return variance_[estimate]; }

 private:
  struct Moments {
    double sum = 0;
    double squares = 0;
  };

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

  const SurveyDesign& design_;
  SparseSums<Moments> stratum_;
  std::vector<double> variance_;
};

struct SurveyRatio {
  double numerator = 0;
  double denominator = 0;
  double ratio = kMissing;
  double se = kMissing;
};

// The ratio of the sums of two weighted values over records.
inline SurveyRatio survey_ratio(const SurveyDesign& design,
                                Span<const int> women, Values y, Values x) {
  SurveyRatio whole;
  for (int i = 0; i < women.size(); ++i) {
    whole.numerator += y[i];
    whole.denominator += x[i];
  }
  whole.ratio = whole.numerator / whole.denominator;
  DesignVariance variance(design, 1);
  SurveyRatio part;
  const int clusters = variance.run(
      women,
      [&](int i) {
        part.numerator += y[i];
        part.denominator += x[i];
      },
      [&] {
        variance.add(0, design.move(part.numerator, part.denominator,
                                    whole.ratio, whole.denominator));
        part = SurveyRatio();
      });
  whole.se = clusters > 1 ? std::sqrt(variance[0]) : kMissing;
  return whole;
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_SURVEY_DESIGN_H_
