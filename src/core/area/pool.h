#ifndef FECUNDR_CORE_AREA_POOL_H_
#define FECUNDR_CORE_AREA_POOL_H_

// Empirical Bayes for the areas that borrow from one another. Births are
// Poisson, and the areas' terms are normal with a mean and a spread that are
// estimated from them all, with a normal approximation for each area.

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "../base/columns.h"
#include "shape.h"

namespace fecundr {

// Poisson counts at the pool's ages, 0 where the area has no women.
struct AreaCounts {
  Values births;
  Values exposure;
};

// One area's model at given terms.
struct AreaState {
  std::vector<double> rate;
  // A log rate's slope in the terms is its row of the shape, less this.
  AreaTerms shift{};
  AreaTerms score{};
  AreaMatrix variance;  // of the terms, if the pool's mean were known
};

class AreaPool {
 public:
  AreaPool() = default;

  // Every age must have women in some area.
  AreaPool(Values age, Values width, std::vector<AreaCounts> areas)
      : shape_(age, width),
        width_(width),
        areas_(std::move(areas)),
        standard_(age.size()),
        births_(age.size()),
        level_variance_(areas_.size()),
        usual_(shape_.usual_spread()),
        spread_(usual_),
        precision_(usual_.inverse()) {
    double total = 0.0;
    for (int a = 0; a < ages(); ++a) {
      double exposure = 0.0;
      for (const AreaCounts& area : areas_) {
        births_[a] += area.births[a];
        exposure += area.exposure[a];
      }
      births_[a] += 0.5;
      standard_[a] = births_[a] / exposure;
      total += standard_[a] * width[a];
    }
    mean_[0] = std::log(total);
    terms_.assign(areas_.size(), mean_);
  }

  int size() const { return static_cast<int>(areas_.size()); }
  int ages() const { return shape_.ages(); }
  const AreaShape& shape() const { return shape_; }
  const AreaCounts& counts(int area) const { return areas_[area]; }
  double births(int age) const { return births_[age]; }

  // One scoring step for every area, then for the mean and the spread. Gives
  // the root mean square of the relative changes in the rates. The terms
  // themselves can go on drifting at ages that have next to no births.
  double advance() {
    const int k = shape_.terms();
    AreaState state;
    AreaTerms gaps{};
    AreaMatrix squares(k);
    AreaMatrix variances(k);
    double moved = 0.0;
    for (int i = 0; i < size(); ++i) {
      evaluate(i, state);
      const AreaTerms step = state.variance * state.score;
      moved += squared_change(state, step);
      // The mean must see the whole step, even if the area takes only part.
      AreaTerms gap = gap_from_mean(i);
      for (int j = 0; j < k; ++j) {
        gap[j] += step[j];
        gaps[j] += gap[j];
      }
      take_step(terms_[i], step);
      level_variance_[i] = state.variance(0, 0);
      squares.add_outer(gap);
      variances.add(state.variance);
    }
    squares.add_outer(gaps, -1.0 / size());
    // What the gaps' squares would add up to, if the spread were right.
    const AreaMatrix expected =
        AreaMatrix(k).add(spread_, size()).add(variances, -1.0);
    move_mean(gaps, expected);
    // The mean has used up one area's worth.
    move_spread(squares, AreaMatrix(k).add(expected, 1.0 - 1.0 / size()));
    return std::sqrt(moved / size());
  }

  void evaluate(int area, AreaState& state) const {
    const int k = shape_.terms();
    const AreaCounts& counts = areas_[area];
    set_rates(area, state);
    AreaMatrix information = precision_;
    AreaTerms expected_rows{};
    AreaTerms surplus_rows{};
    double all_expected = 0.0;
    double surplus = 0.0;
    for (int a = 0; a < ages(); ++a) {
      const double expected = counts.exposure[a] * state.rate[a];
      const AreaShape::Row& row = shape_.row(a);
      all_expected += expected;
      surplus += counts.births[a] - expected;
      for (int i = 0; i < row.count; ++i) {
        const double weighted = expected * row.value[i];
        expected_rows[row.term[i]] += weighted;
        surplus_rows[row.term[i]] += counts.births[a] * row.value[i] - weighted;
        for (int j = 0; j <= i; ++j) {
          information(row.term[i], row.term[j]) += weighted * row.value[j];
        }
      }
    }
    const AreaTerms& shift = state.shift;
    const AreaTerms pull = precision_ * gap_from_mean(area);
    for (int i = 0; i < k; ++i) {
      state.score[i] = surplus_rows[i] - surplus * shift[i] - pull[i];
      const double centred = all_expected * shift[i] - expected_rows[i];
      for (int j = 0; j <= i; ++j) {
        information(i, j) += centred * shift[j] - shift[i] * expected_rows[j];
      }
    }
    state.variance = information.inverse();
  }

  // The slope of the log of an area's rate in its terms.
  AreaTerms slope(int age, const AreaState& state) const {
    AreaTerms result{};
    for (int j = 0; j < shape_.terms(); ++j) {
      result[j] = -state.shift[j];
    }
    shape_.accumulate(age, 1.0, result);
    return result;
  }

  // The variance of an area's terms, with that of the pool's mean.
  AreaMatrix full_variance(const AreaState& state) const {
    return state.variance.around(pull_variance_).add(state.variance);
  }

  // The share of the spread of totals that an area's own data remove.
  double reliability(int area) const {
    return std::max(0.0, 1.0 - level_variance_[area] / spread_(0, 0));
  }

 private:
  // The usual spread counts for as much as this many areas.
  static constexpr double kUsualAreas = 3.0;

  AreaTerms gap_from_mean(int area) const {
    AreaTerms gap{};
    for (int j = 0; j < shape_.terms(); ++j) {
      gap[j] = terms_[area][j] - mean_[j];
    }
    return gap;
  }

  // The total is the mean of its lognormal distribution, not the median.
  void set_rates(int area, AreaState& state) const {
    state.rate.resize(ages());
    state.shift = {};
    double sum = 0.0;
    for (int a = 0; a < ages(); ++a) {
      state.rate[a] = standard_[a] * std::exp(shape_.bend(a, terms_[area]));
      sum += state.rate[a] * width_[a];
      shape_.accumulate(a, state.rate[a] * width_[a], state.shift);
    }
    const double scale =
        std::exp(terms_[area][0] + 0.5 * level_variance_[area]) / sum;
    for (double& rate : state.rate) {
      rate *= scale;
    }
    for (double& shift : state.shift) {
      shift *= 1.0 / sum;
    }
    state.shift[0] = -1.0;
  }

  // Of the log rates, with each age weighted by its share of fertility.
  double squared_change(const AreaState& state, const AreaTerms& step) const {
    const double common = state.variance.dot(state.shift, step);
    double squares = 0.0;
    double total = 0.0;
    for (int a = 0; a < ages(); ++a) {
      const double change = shape_.bend(a, step) - common;
      squares += state.rate[a] * width_[a] * change * change;
      total += state.rate[a] * width_[a];
    }
    return squares / total;
  }

  // No term moves by more than 1 at a time.
  static void take_step(AreaTerms& terms, const AreaTerms& step) {
    double longest = 1.0;
    for (const double part : step) {
      longest = std::max(longest, std::abs(part));
    }
    for (int j = 0; j < kMostAreaTerms; ++j) {
      terms[j] += step[j] * (1.0 / longest);
    }
  }

  // Newton's step. A weak pull towards the standard keeps the shape finite at
  // an age with no births in any area.
  void move_mean(const AreaTerms& gaps, const AreaMatrix& expected) {
    AreaMatrix information = precision_.around(expected);
    AreaTerms score = precision_ * gaps;
    for (int j = 1; j < shape_.terms(); ++j) {
      information(j, j) += 1.0;
      score[j] -= mean_[j];
    }
    const AreaMatrix variance = information.inverse();
    pull_variance_ = precision_.around(variance);
    take_step(mean_, variance * score);
  }

  // Stretches the spread by the ratio of the squares seen to those expected.
  // This has the fixed point of the EM algorithm, and takes far fewer rounds.
  void move_spread(AreaMatrix seen, AreaMatrix expected) {
    seen.add(usual_, kUsualAreas);
    expected.add(spread_, kUsualAreas);
    // The ratio is stable only on axes where the spread is the identity.
    const AreaMatrix root = spread_.root();
    const AreaMatrix whiten = root.triangular_inverse();
    spread_ =
        (root * whiten.around(expected).inverse_root() * whiten).around(seen);
    precision_ = spread_.inverse();
  }

  AreaShape shape_;
  Values width_;
  std::vector<AreaCounts> areas_;
  std::vector<double> standard_;
  std::vector<double> births_;
  std::vector<AreaTerms> terms_;
  std::vector<double> level_variance_;
  AreaTerms mean_{};
  AreaMatrix usual_;
  AreaMatrix spread_;
  AreaMatrix precision_;
  AreaMatrix pull_variance_;  // of the precision times the mean
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_AREA_POOL_H_
