#ifndef FECUNDR_CORE_AREA_SHAPE_H_
#define FECUNDR_CORE_AREA_SHAPE_H_

// How an area's schedule may differ from its pool's. Term 0 is the log of its
// total. The others bend the standard on the log scale: one for each age group,
// or cubic B-splines where the ages are many. A constant bends nothing, so one
// of them, in the middle, is held at zero, and its place is the total's.

#include <algorithm>
#include <cmath>
#include <vector>

#include "../base/span.h"
#include "matrix.h"

namespace fecundr {

class AreaShape {
 public:
  // The shape terms that act at one age.
  struct Row {
    int count = 0;
    std::array<int, 4> term{};
    std::array<double, 4> value{};
  };

  AreaShape() = default;

  AreaShape(Values age, Values width)
      : terms_(std::min(age.size(), kMostAreaTerms)), rows_(age.size()) {
    const double step = (age.back() + width.back() - age[0]) / (terms_ - 3);
    for (int a = 0; a < age.size(); ++a) {
      const double midpoint = age[a] + 0.5 * width[a];
      if (!smooth()) {
        place_[term_of(a)] = midpoint;
        add(a, a, 1.0);
        continue;
      }
      const double position = (midpoint - age[0]) / step;
      const int first = static_cast<int>(position);
      const double u = position - first;
      const double v = 1.0 - u;
      add(a, first, v * v * v / 6.0);
      add(a, first + 1, 2.0 / 3.0 - u * u * (1.0 - 0.5 * u));
      add(a, first + 2, 2.0 / 3.0 - v * v * (1.0 - 0.5 * v));
      add(a, first + 3, u * u * u / 6.0);
    }
    for (int j = 0; smooth() && j < terms_; ++j) {
      place_[term_of(j)] = step * j;
    }
  }

  int terms() const { return terms_; }
  int ages() const { return static_cast<int>(rows_.size()); }
  bool smooth() const { return ages() > terms_; }
  const Row& row(int age) const { return rows_[age]; }

  double bend(int age, const AreaTerms& terms) const {
    const Row& at = rows_[age];
    double sum = 0.0;
    for (int k = 0; k < at.count; ++k) {
      sum += at.value[k] * terms[at.term[k]];
    }
    return sum;
  }

  // Adds `factor` times the age's row to `sum`.
  void accumulate(int age, double factor, AreaTerms& sum) const {
    const Row& at = rows_[age];
    for (int k = 0; k < at.count; ++k) {
      sum[at.term[k]] += factor * at.value[k];
    }
  }

  // How areas are expected to differ, before any are seen: by 15% in their
  // totals, and in shape by 30% in waves of about ten years and 5% at random.
  AreaMatrix usual_spread() const {
    const auto kernel = [&](int i, int j) {
      const double gap = place_[i] - place_[j];
      return 0.09 * std::exp(-gap * gap / 200.0) + (i == j ? 0.0025 : 0.0);
    };
    AreaMatrix spread(terms_);
    spread(0, 0) = 0.15 * 0.15;
    for (int i = 1; i < terms_; ++i) {
      for (int j = 1; j < terms_; ++j) {
        spread(i, j) =
            kernel(i, j) - kernel(i, 0) - kernel(0, j) + kernel(0, 0);
      }
    }
    return spread;
  }

 private:
  int term_of(int spline) const {
    const int held = (terms_ - 1) / 2;
    if (spline == held) {
      return 0;
    }
    return spline < held ? spline + 1 : spline;
  }

  void add(int age, int spline, double value) {
    Row& at = rows_[age];
    if (term_of(spline) != 0) {
      at.term[at.count] = term_of(spline);
      at.value[at.count++] = value;
    }
  }

  int terms_ = 0;
  std::vector<Row> rows_;
  AreaTerms place_{};  // the age at which each term acts most
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_AREA_SHAPE_H_
