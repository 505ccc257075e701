#ifndef FECUNDR_CORE_SURVEY_SAMPLE_H_
#define FECUNDR_CORE_SURVEY_SAMPLE_H_

// Numbering a sample's strata and clusters, and sorting records by them. Women
// of no weight are not part of the sample.

#include <cstdint>
#include <numeric>
#include <unordered_map>
#include <vector>

#include "../base/span.h"

namespace fecundr {

// Numbers the pairs of an `outer` and an `inner` label from 0, as they first
// appear. Empty labels are all alike.
inline std::vector<int> number_pairs(Span<const int> outer,
                                     Span<const int> inner, int size) {
  const auto label = [](Span<const int> labels, int i) -> std::uint64_t {
    return labels.empty() ? 0 : static_cast<std::uint32_t>(labels[i]);
  };
  std::vector<int> numbers(size);
  std::unordered_map<std::uint64_t, int> known;
  std::uint64_t last = 0;
  for (int i = 0; i < size; ++i) {
    const std::uint64_t pair = label(outer, i) << 32U | label(inner, i);
    const int next = static_cast<int>(known.size());
    // Files are mostly in order of cluster.
    numbers[i] = i > 0 && pair == last
                     ? numbers[i - 1]
                     : known.try_emplace(pair, next).first->second;
    last = pair;
  }
  return numbers;
}

struct NumberedDesign {
  std::vector<int> stratum;        // of each woman
  std::vector<int> cluster;        // of each woman
  std::vector<int> stratum_sizes;  // clusters in the sample
};

// Surveys share no stratum, and strata no cluster. Without clusters each woman
// is her own.
inline NumberedDesign number_design(Span<const int> survey,
                                    Span<const int> stratum,
                                    Span<const int> cluster, Values weight) {
  const int women = weight.size();
  NumberedDesign design{number_pairs(survey, stratum, women), {}, {}};
  if (cluster.empty()) {
    design.cluster.resize(women);
    std::iota(design.cluster.begin(), design.cluster.end(), 0);
  } else {
    design.cluster = number_pairs(Span<const int>(design.stratum.data(), women),
                                  cluster, women);
  }
  std::vector<char> counted(women);
  for (int i = 0; i < women; ++i) {
    if (design.stratum[i] == static_cast<int>(design.stratum_sizes.size())) {
      design.stratum_sizes.push_back(0);
    }
    if (weight[i] > 0 && !counted[design.cluster[i]]) {
      counted[design.cluster[i]] = 1;
      ++design.stratum_sizes[design.stratum[i]];
    }
  }
  return design;
}

// The places of the sample's records, in order of the stratum and cluster of
// their `woman`. Both places and women count from 1.
inline std::vector<int> design_order(Span<const int> woman,
                                     Span<const int> stratum,
                                     Span<const int> cluster, Values weight) {
  std::vector<int> places;
  places.reserve(woman.size());
  for (int i = 0; i < woman.size(); ++i) {
    if (weight[woman[i] - 1] > 0) {
      places.push_back(i + 1);
    }
  }
  // Counting sorts keep the order of ties.
  for (const Span<const int> number : {cluster, stratum}) {
    std::vector<int> next(number.size() + 1);
    for (const int place : places) {
      ++next[number[woman[place - 1] - 1] + 1];
    }
    std::partial_sum(next.begin(), next.end(), next.begin());
    std::vector<int> sorted(places.size());
    for (const int place : places) {
      sorted[next[number[woman[place - 1] - 1]]++] = place;
    }
    places.swap(sorted);
  }
  return places;
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_SURVEY_SAMPLE_H_
