// The package's two root curves, with their constants left open for tuning.
// [[Rcpp::plugins(cpp17)]]
#include <Rcpp.h>

#include <vector>

#include "../src/core/curve/parity_smooth.h"
#include "../src/core/curve/split_smooth.h"

namespace {

fecundr::AgeProfile profile(const Rcpp::NumericVector& constants, int which) {
  constexpr int kSize = fecundr::AgeProfile::kBumps + 1;
  fecundr::AgeProfile result;
  if (constants.size() < (which + 1) * kSize) return result;
  result.level = constants[which * kSize];
  for (int i = 1; i < kSize; ++i) {
    result.height[i - 1] = constants[which * kSize + i];
  }
  return result;
}

fecundr::RootPrior prior(const Rcpp::NumericVector& constants) {
  return {profile(constants, 0), profile(constants, 1), profile(constants, 2)};
}

}  // namespace

// [[Rcpp::export]]
Rcpp::NumericMatrix cpp_tuned_split(Rcpp::NumericMatrix rates,
                                    Rcpp::NumericVector constants,
                                    std::vector<double> age,
                                    std::vector<double> width, bool iron) {
  const fecundr::AgeGroups groups{age, width};
  const fecundr::RootPrior tuned = prior(constants);
  fecundr::SmoothSplit split(tuned, iron);
  Rcpp::NumericMatrix single(groups.ages(), rates.ncol());
  for (int s = 0; s < rates.ncol(); ++s) {
    split(groups, {&rates(0, s), groups.size()}, {},
          {&single(0, s), groups.ages()});
  }
  return single;
}

// [[Rcpp::export]]
Rcpp::NumericMatrix cpp_tuned_rates(Rcpp::NumericMatrix parities,
                                    Rcpp::NumericVector constants,
                                    std::vector<double> age,
                                    std::vector<double> width) {
  const fecundr::AgeGroups groups{age, width};
  const fecundr::RootPrior tuned = prior(constants);
  fecundr::SmoothParityRates convert(tuned, false);
  Rcpp::NumericMatrix rates(groups.size(), parities.ncol());
  std::vector<double> fitted(groups.size());
  for (int s = 0; s < parities.ncol(); ++s) {
    convert(groups, {&parities(0, s), groups.size()},
            {&rates(0, s), groups.size()}, fitted);
  }
  return rates;
}
