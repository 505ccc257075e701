#ifndef FECUNDR_CORE_BASE_STATUS_H_
#define FECUNDR_CORE_BASE_STATUS_H_

#include <limits>
#include <string_view>

namespace fecundr {

inline constexpr double kMissing = std::numeric_limits<double>::quiet_NaN();
inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

// How the work on one schedule ended. The code is what users see in a `status`
// column, and R words it. A topic declares its own codes beside its methods.
struct Status {
  std::string_view code = "ok";

  constexpr bool ok() const { return code == "ok"; }
  constexpr bool operator==(Status other) const { return code == other.code; }
  constexpr bool operator!=(Status other) const { return code != other.code; }
};

inline constexpr Status kOk{};
inline constexpr Status kMissingRate{"missing_rate"};
inline constexpr Status kMissingParity{"missing_parity"};
inline constexpr Status kNoBirths{"no_births"};
inline constexpr Status kPartialAges{"partial_ages"};
inline constexpr Status kUnevenAges{"uneven_ages"};
inline constexpr Status kTooFewPoints{"too_few_points"};
inline constexpr Status kNotConverged{"not_converged"};
inline constexpr Status kNoFiniteOptimum{"no_finite_optimum"};

}  // namespace fecundr

#endif  // FECUNDR_CORE_BASE_STATUS_H_
