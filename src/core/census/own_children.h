#ifndef FECUNDR_CORE_CENSUS_OWN_CHILDREN_H_
#define FECUNDR_CORE_CENSUS_OWN_CHILDREN_H_

// Rates from children by their own age and their mother's, and the errors of a
// clustered sample.

#include <array>
#include <cmath>
#include <vector>

#include "../survey/shared_error.h"
#include "past.h"

namespace fecundr {

inline constexpr int kYoungestMother = 15;
inline constexpr int kMotherAges = 50;  // 15 to 64
inline constexpr int kBearingAges = 35;

// A column of women, and one for each age of child. After the mothers' ages
// come two rows for the whole area: its unlinked children, and its linked ones.
struct ChildTable {
  static constexpr int kUnlinked = kMotherAges;
  static constexpr int kLinked = kMotherAges + 1;
  static constexpr int kRows = kMotherAges + 2;
  static constexpr int kCells = kRows * (kPastYears + 1);
  static constexpr int child_cell(int row, int x) {
    return (x + 1) * kRows + row;
  }

  Values cells;

  double women(int row) const { return cells[row]; }
  double children(int row, int x) const { return cells[child_cell(row, x)]; }
  double non_own_factor(int x) const {
    const double unlinked = children(kUnlinked, x);
    return unlinked == 0.0 ? 1.0 : 1.0 + unlinked / children(kLinked, x);
  }
};

class OwnChildren {
 public:
  // `births_per_child` undoes the children's deaths. Row a of `steps` is
  // L(a) / L(a + 1) for women. Women are unknown from the row `women_end` on.
  OwnChildren(Values births_per_child, PastValues steps, int width, int span,
              int women_end)
      : births_per_child_(births_per_child), width_(width), span_(span) {
    for (int row = 0; row < kMotherAges; ++row) {
      back_[0][row] = row < women_end ? 1.0 : kMissing;
      for (int x = 0; x < kPastYears && x < row; ++x) {
        back_[x + 1][row] = back_[x][row] * steps(row - x - 1, x);
      }
    }
  }

  int ages() const { return kBearingAges / width_; }
  int periods() const { return (kPastYears + span_ - 1) / span_; }
  int cells() const { return ages() * periods(); }
  int width() const { return width_; }

  // Cells run through the ages of each period, the earliest first.
  void count(const ChildTable& table, Output births, Output exposure) const {
    std::fill(births.begin(), births.end(), 0.0);
    std::fill(exposure.begin(), exposure.end(), 0.0);
    for (int x = 0; x < kPastYears; ++x) {
      const double scale = 0.5 * table.non_own_factor(x) * births_per_child_[x];
      int cell = (periods() - 1 - x / span_) * ages();
      // The mothers of one age at the birth are of two ages at the census.
      for (int from = x; from < x + kBearingAges; from += width_, ++cell) {
        for (int row = from; row < from + width_; ++row) {
          births[cell] +=
              scale * (table.children(row, x) + table.children(row + 1, x));
          exposure[cell] +=
              0.5 * (table.women(row) * back_[x][row] +
                     table.women(row + 1) * back_[x + 1][row + 1]);
        }
      }
    }
  }

 private:
  Values births_per_child_;
  int width_;
  int span_;
  // Women alive so many years before, for each one counted.
  std::array<std::array<double, kMotherAges>, kPastYears + 1> back_{};
};

// The jackknife that drops one cluster at a time, and weights up the rest of
// its stratum. A stratum's only cluster is dropped from the whole sample.
class OwnChildrenJackknife {
 public:
  OwnChildrenJackknife(const OwnChildren& method, Values whole)
      : method_(method),
        whole_(whole),
        replicate_(ChildTable::kCells),
        births_(method.cells()),
        exposure_(method.cells()),
        rates_(method.cells()),
        variance_(method.cells()),
        total_variance_(method.periods()) {
    method.count({whole}, births_, exposure_);
    for (int cell = 0; cell < method.cells(); ++cell) {
      rates_[cell] = births_[cell] / exposure_[cell];
    }
  }

  // `alike` clusters of the stratum's `clusters` each hold `cluster`.
  void drop(Values stratum, Values cluster, int clusters, int alike) {
    const double gain = clusters > 1 ? 1.0 / (clusters - 1) : 0.0;
    for (int i = 0; i < ChildTable::kCells; ++i) {
      replicate_[i] = whole_[i] - cluster[i] + gain * (stratum[i] - cluster[i]);
    }
    method_.count({replicate_}, births_, exposure_);
    const double weight = alike / (1.0 + gain);
    int cell = 0;
    for (double& total_variance : total_variance_) {
      double total = 0.0;
      for (int age = 0; age < method_.ages(); ++age, ++cell) {
        const double move = births_[cell] / exposure_[cell] - rates_[cell];
        variance_[cell] += weight * move * move;
        total += move * method_.width();
      }
      total_variance += weight * total * total;
    }
  }

  void errors(Output se, Output shared) const {
    const int ages = method_.ages();
    std::vector<double> children(ages);
    std::vector<double> own(ages);
    for (int period = 0; period < method_.periods(); ++period) {
      const int first = period * ages;
      for (int age = 0; age < ages; ++age) {
        se[first + age] = std::sqrt(variance_[first + age]);
        children[age] = rates_[first + age] * method_.width();
        own[age] = se[first + age] * method_.width();
      }
      const double variance = total_variance_[period];
      const std::vector<double> parts =
          std::isfinite(variance) ? shared_errors(children, own, variance)
                                  : std::vector<double>(ages, kMissing);
      for (int age = 0; age < ages; ++age) {
        shared[first + age] = parts[age] / method_.width();
      }
    }
  }

 private:
  const OwnChildren& method_;
  Values whole_;
  std::vector<double> replicate_, births_, exposure_, rates_, variance_,
      total_variance_;
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_CENSUS_OWN_CHILDREN_H_
