#ifndef FECUNDR_CORE_REPRODUCTION_RENEWAL_H_
#define FECUNDR_CORE_REPRODUCTION_RENEWAL_H_

// Pollard's two-sex renewal equations on a grid of equal time steps: girls are
// born to earlier boys, and boys to earlier girls.

#include <algorithm>
#include <cmath>
#include <complex>
#include <utility>
#include <vector>

#include "lotka.h"

namespace fecundr {

inline constexpr Status kInfantParents{"infant_parents"};
inline constexpr double kHalfTurn = 3.14159265358979323846;

using Complex = std::complex<double>;
// Births per person born, by the number of steps since.
using Lags = std::vector<double>;

// A person aged x to x + 1 in a year was born x or x + 1 calendar years before.
inline Lags yearly_lags(const NetFertility& net) {
  Lags lags;
  for (const NetBirths& cell : net) {
    for_each_year(cell.age, cell.age + cell.width, [&](double from, double to) {
      const double age = 0.5 * (from + to);
      const auto lag = static_cast<size_t>(age);
      const double births = cell.births * (to - from) / cell.width;
      const double later = age - std::floor(age);
      lags.resize(std::max(lags.size(), lag + 2));
      lags[lag] += births * (1.0 - later);
      lags[lag + 1] += births * later;
    });
  }
  return lags;
}

// Empty unless every interval is two steps wide and centred on a step.
inline Lags midpoint_lags(const NetFertility& net, double step) {
  Lags lags;
  for (const NetBirths& cell : net) {
    const double lag = std::round(cell.midpoint() / step);
    if (std::abs(cell.width - 2.0 * step) > kAgeTolerance ||
        std::abs(lag * step - cell.midpoint()) > kAgeTolerance) {
      return {};
    }
    lags.resize(static_cast<size_t>(lag) + 1);
    lags.back() = cell.births;
  }
  return lags;
}

// Births of one sex at each step: `past` of them before time 0, then the rest.
struct BirthSeries {
  int past;
  std::vector<double> births;

  BirthSeries(int steps, double level, double growth_per_step)
      : past(steps), births(steps) {
    for (int i = 0; i < steps; ++i) {
      births[i] = level * std::exp(growth_per_step * (i - steps));
    }
  }

  // Their children at `time`, counting only parents `from_lag` steps old or
  // more.
  double children(const Lags& lags, int time, int from_lag = 1) const {
    double total = 0.0;
    for (auto lag = from_lag; lag < static_cast<int>(lags.size()); ++lag) {
      total += lags[lag] * births[past + time - lag];
    }
    return total;
  }
};

// Sum of terms[k] z^k, and of k terms[k] z^k.
struct PowerSums {
  Complex value;
  Complex moment;

  PowerSums(const std::vector<double>& terms, Complex z) {
    for (auto k = terms.size(); k-- > 0;) {
      value = value * z + terms[k];
      moment = moment * z + static_cast<double>(k) * terms[k];
    }
  }
};

// Newton's step p(z) / p'(z). Outside the unit circle it uses the reversed
// polynomial, whose powers cannot overflow.
inline Complex polynomial_step(const std::vector<double>& terms,
                               const std::vector<double>& reversed, Complex z) {
  if (std::norm(z) <= 1.0) {
    const PowerSums at(terms, z);
    return z * at.value / at.moment;
  }
  const PowerSums at(reversed, 1.0 / z);
  const auto degree = static_cast<double>(terms.size() - 1);
  return z * at.value / (degree * at.value - at.moment);
}

// All roots by Aberth and Ehrlich's iteration; none if it does not converge.
// Neither the first term nor the last may be zero.
inline std::vector<Complex> polynomial_roots(const std::vector<double>& terms) {
  constexpr int kMostSweeps = 500;
  const auto degree = static_cast<int>(terms.size()) - 1;
  const std::vector<double> reversed(terms.rbegin(), terms.rend());
  const double radius =
      std::pow(std::abs(terms[0] / terms.back()), 1.0 / degree);
  std::vector<Complex> roots(degree);
  for (int i = 0; i < degree; ++i) {
    roots[i] = std::polar(radius, 2.0 * kHalfTurn * (i + 0.3) / degree);
  }
  std::vector<char> settled(degree);
  for (int sweep = 0, left = degree; sweep < kMostSweeps; ++sweep) {
    for (int i = 0; i < degree; ++i) {
      if (settled[i] != 0) {
        continue;
      }
      Complex repulsion;
      for (int j = 0; j < degree; ++j) {
        const Complex gap = roots[i] - roots[j];
        repulsion += j == i ? 0.0 : std::conj(gap) / std::norm(gap);
      }
      const Complex newton = polynomial_step(terms, reversed, roots[i]);
      const Complex step = newton / (1.0 - newton * repulsion);
      roots[i] -= step;
      if (std::norm(step) < 1e-20 * std::norm(roots[i])) {
        settled[i] = 1;
        --left;
      }
    }
    if (left == 0) {
      return roots;
    }
  }
  return {};
}

// One term, coefficient * exp(root * steps), of each sex's births.
struct BirthWave {
  Complex root;
  Complex girls;
  Complex boys;
};

class TwoSexRenewal {
 public:
  // Before time 0, girls' births grew steadily to 1 a step, with `sex_ratio`
  // boys for each.
  TwoSexRenewal(Lags sons, Lags daughters, double sex_ratio,
                double growth_per_step)
      : sons_(std::move(sons)),
        daughters_(std::move(daughters)),
        girls_(static_cast<int>(sons_.size()), 1.0, growth_per_step),
        boys_(static_cast<int>(daughters_.size()), sex_ratio, growth_per_step) {
  }

  Status status() const {
    if (sons_.empty() || daughters_.empty()) {
      return kUnevenAges;
    }
    return sons_[0] > 0.0 || daughters_[0] > 0.0 ? kInfantParents : kOk;
  }

  // Adds the next step's births.
  void advance() {
    const int time = static_cast<int>(girls_.births.size()) - girls_.past;
    girls_.births.push_back(boys_.children(daughters_, time));
    boys_.births.push_back(girls_.children(sons_, time));
  }
  double girls() const { return girls_.births.back(); }
  double boys() const { return boys_.births.back(); }

  // A wave for every root of the characteristic polynomial in exp(-root).
  std::vector<BirthWave> waves() const {
    std::vector<double> terms(sons_.size() + daughters_.size() - 1);
    for (size_t x = 0; x < daughters_.size(); ++x) {
      for (size_t y = 0; y < sons_.size(); ++y) {
        terms[x + y] += daughters_[x] * sons_[y];
      }
    }
    terms[0] = -1.0;
    const Lags first_girls = from_past(boys_, daughters_);
    const Lags first_boys = from_past(girls_, sons_);
    std::vector<BirthWave> waves;
    for (Complex z : polynomial_roots(terms)) {
      const bool real = std::abs(z.imag()) < 1e-10 * std::abs(z);
      // The sign of this zero gives a negative root the frequency +pi.
      z = real ? Complex(z.real(), -0.0) : z;
      waves.push_back(residues(z, first_girls, first_boys));
    }
    return waves;
  }

 private:
  // Births at each step from 0 on to parents born before time 0.
  static Lags from_past(const BirthSeries& parents, const Lags& lags) {
    Lags births(lags.size() - 1);
    for (int time = 0; time < static_cast<int>(births.size()); ++time) {
      births[time] = parents.children(lags, time, time + 1);
    }
    return births;
  }

  BirthWave residues(Complex z, const Lags& first_girls,
                     const Lags& first_boys) const {
    PowerSums daughters(daughters_, z);
    PowerSums sons(sons_, z);
    // Their product is 1, and the smaller loses its digits to cancellation.
    if (std::abs(daughters.value) < std::abs(sons.value)) {
      daughters.value = 1.0 / sons.value;
    } else {
      sons.value = 1.0 / daughters.value;
    }
    const Complex slope =
        sons.value * daughters.moment + daughters.value * sons.moment;
    const Complex girls = PowerSums(first_girls, z).value / slope;
    const Complex boys = PowerSums(first_boys, z).value / slope;
    return {-std::log(z), girls + daughters.value * boys,
            boys + sons.value * girls};
  }

  Lags sons_;       // to mothers
  Lags daughters_;  // to fathers
  BirthSeries girls_;
  BirthSeries boys_;
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_REPRODUCTION_RENEWAL_H_
