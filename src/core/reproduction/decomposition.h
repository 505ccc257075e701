#ifndef FECUNDR_CORE_REPRODUCTION_DECOMPOSITION_H_
#define FECUNDR_CORE_REPRODUCTION_DECOMPOSITION_H_

// Das Gupta's standardisation of a rate that is a function of several factors.

#include <array>
#include <cmath>
#include <vector>

#include "../base/span.h"

namespace fecundr {

// A factor's two standardised rates: with its value from the first population
// of a pair, and from the second.
struct StandardisedPair {
  double first = 0.0;
  double second = 0.0;
};

// A case takes each factor from one of two populations: bit j of its number is
// set if factor j comes from the second.
class FactorCases {
 public:
  explicit FactorCases(int factors) : weights_(1 << factors) {
    // 1 / (P choose(P - 1, s)) for s other factors from the second population.
    std::vector<double> by_count(factors + 1, 1.0 / factors);
    for (int s = 1; s < factors; ++s) {
      by_count[s] = by_count[s - 1] * s / (factors - s);
    }
    std::vector<int> count(size());
    for (int mix = 0; mix < size(); ++mix) {
      count[mix] = count[mix / 2] + mix % 2;
      weights_[mix] = by_count[count[mix]];
    }
  }

  int size() const { return static_cast<int>(weights_.size()); }

  // `rates` has the rate of every case.
  StandardisedPair standardise(const double* rates, int factor) const {
    const int bit = 1 << factor;
    StandardisedPair pair;
    for (int block = 0; block < size(); block += 2 * bit) {
      for (int mix = block; mix < block + bit; ++mix) {
        pair.first += weights_[mix] * rates[mix];
        pair.second += weights_[mix] * rates[mix + bit];
      }
    }
    return pair;
  }

  void standardise(const double* rates, Span<StandardisedPair> pairs) const {
    for (int factor = 0; factor < pairs.size(); ++factor) {
      pairs[factor] = standardise(rates, factor);
    }
  }

 private:
  std::vector<double> weights_;
};

// A group with nobody in it has no rate. Borrowing the other population's gives
// it no effect, where a zero would invent one.
inline StandardisedPair known_pair(double first, double second) {
  if (std::isnan(first)) {
    first = std::isnan(second) ? 0.0 : second;
  }
  return {first, std::isnan(second) ? first : second};
}

// The product of the factors in every case, for two rows of their columns.
inline void product_cases(Span<const Values> factors, int first, int second,
                          double* rates) {
  rates[0] = 1.0;
  int size = 1;
  for (const Values& factor : factors) {
    const StandardisedPair value = known_pair(factor[first], factor[second]);
    for (int mix = 0; mix < size; ++mix) {
      rates[size + mix] = rates[mix] * value.second;
      rates[mix] *= value.first;
    }
    size *= 2;
  }
}

// A cell of two classifications: its share is the product of two parts, one for
// each. The effect of the shares is divided between the parts, with the rate
// held at its mean. Gives the two parts' standardised rates, then the rate's.
inline std::array<StandardisedPair, 3> standardise_crossed(
    const FactorCases& two, Span<const Values> factors, int first, int second) {
  std::array<double, 4> shares{};
  product_cases(factors.slice(0, 2), first, second, shares.data());
  const StandardisedPair rate =
      known_pair(factors[2][first], factors[2][second]);
  const double mean_share = 0.5 * (shares[0] + shares[3]);
  for (double& share : shares) {
    share *= 0.5 * (rate.first + rate.second);
  }
  return {two.standardise(shares.data(), 0), two.standardise(shares.data(), 1),
          StandardisedPair{mean_share * rate.first, mean_share * rate.second}};
}

// Populations that are compared: each has the same groups, in consecutive rows.
struct Comparison {
  int first_row;
  int populations;
  int groups;

  int row(int population, int group) const {
    return first_row + population * groups + group;
  }
};

// Fills one group's rows of `standardised`, a column for each factor, with
// rates whose differences chain. compare(row, later_row, pairs) standardises a
// pair.
template <typename Compare>
void standardise_series(const Comparison& set, int group,
                        const std::vector<Output>& standardised,
                        const Compare& compare) {
  const int n = set.populations;
  const auto factors = static_cast<int>(standardised.size());
  std::vector<StandardisedPair> pairs(factors);
  // For each population, the sums of its own rates and of its partners'.
  std::vector<double> own(static_cast<std::size_t>(n) * factors);
  std::vector<double> partners(own.size());
  for (int i = 0; i < n; ++i) {
    for (int j = i + 1; j < n; ++j) {
      compare(set.row(i, group), set.row(j, group), pairs);
      for (int k = 0; k < factors; ++k) {
        own[i * factors + k] += pairs[k].first;
        partners[i * factors + k] += pairs[k].second;
        own[j * factors + k] += pairs[k].second;
        partners[j * factors + k] += pairs[k].first;
      }
    }
  }
  for (int k = 0; k < factors; ++k) {
    double total = 0.0;
    for (int i = 0; i < n; ++i) {
      total += own[i * factors + k];
    }
    for (int i = 0; i < n; ++i) {
      const int cell = i * factors + k;
      standardised[k][set.row(i, group)] =
          (own[cell] - partners[cell]) / n + total / (n * (n - 1.0));
    }
  }
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_REPRODUCTION_DECOMPOSITION_H_
