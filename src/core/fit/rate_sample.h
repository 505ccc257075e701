#ifndef FECUNDR_CORE_FIT_RATE_SAMPLE_H_
#define FECUNDR_CORE_FIT_RATE_SAMPLE_H_

// The rows of a schedule that a model of its rates is fitted to.

#include <algorithm>
#include <cmath>
#include <vector>

#include "../base/columns.h"

namespace fecundr {

struct RateSample {
  bool poisson;
  std::vector<int> rows;
  std::vector<double> age, width, rate, births, exposure;

  // `used` marks the rows that may be fitted; empty means all.
  RateSample(const Schedule& all, Span<const int> used, bool by_likelihood)
      : poisson(by_likelihood) {
    rows.reserve(all.size());
    for (int i = 0; i < all.size(); ++i) {
      const bool counted =
          !poisson || (all.exposure[i] > 0.0 && !std::isnan(all.births[i]));
      if ((used.empty() || used[i] != 0) && counted &&
          !std::isnan(all.rate[i])) {
        rows.push_back(i);
      }
    }
    age = chosen(all.age);
    width = chosen(all.width);
    rate = chosen(all.rate);
    if (poisson) {
      births = chosen(all.births);
      exposure = chosen(all.exposure);
      for (int i = 0; i < size(); ++i) {
        rate[i] = births[i] / exposure[i];
      }
    }
  }

  int size() const { return static_cast<int>(rows.size()); }

  Schedule schedule() const {
    return {age, width, rate, {}, {}, births, exposure, {}};
  }

  Status status(int terms) const {
    if (size() <= terms) {
      return kTooFewPoints;
    }
    return *std::max_element(rate.begin(), rate.end()) > 0.0 ? kOk : kNoBirths;
  }

  // `fitted` follows the rows of the whole schedule.
  double sse(const Schedule& all, Values fitted) const {
    double sum = 0.0;
    for (const int row : rows) {
      sum += (all.rate[row] - fitted[row]) * (all.rate[row] - fitted[row]);
    }
    return sum;
  }

 private:
  std::vector<double> chosen(Values column) const {
    std::vector<double> cells(rows.size());
    for (int i = 0; i < size(); ++i) {
      cells[i] = column[rows[i]];
    }
    return cells;
  }
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_FIT_RATE_SAMPLE_H_
