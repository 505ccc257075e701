#ifndef FECUNDR_CORE_FIT_SOLVER_H_
#define FECUNDR_CORE_FIT_SOLVER_H_

// Gauss-Newton with Levenberg-Marquardt damping and box bounds, for the few
// parameters of a fertility curve.

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <utility>

#include "../base/status.h"

namespace fecundr {

template <int N>
using Vector = Eigen::Matrix<double, N, 1>;
template <int N>
using Matrix = Eigen::Matrix<double, N, N>;

// Solves a x = b for a symmetric a, reading its lower triangle. The result is
// NaN unless a is positive definite. Eigen's LLT would do, but it is slower at
// these sizes and adds seconds to the build for each of them.
template <int N>
inline Vector<N> solve_symmetric(Matrix<N> a, Vector<N> b) {
  for (int j = 0; j < N; ++j) {
    if (!(a(j, j) > 0.0)) {
      return Vector<N>::Constant(kMissing);
    }
    a(j, j) = 1.0 / a(j, j);
    for (int i = N - 1; i > j; --i) {
      const double factor = a(i, j) * a(j, j);
      for (int k = j + 1; k <= i; ++k) {
        a(i, k) -= factor * a(k, j);
      }
      a(i, j) = factor;
      b[i] -= factor * b[j];
    }
  }
  for (int j = N - 1; j >= 0; --j) {
    b[j] *= a(j, j);
    for (int i = j + 1; i < N; ++i) {
      b[j] -= a(i, j) * b[i];
    }
  }
  return b;
}

// A loss and its normal equations at one value of the parameters.
template <int N>
struct Normal {
  Matrix<N> information = Matrix<N>::Zero();  // lower triangle only
  Vector<N> score = Vector<N>::Zero();
  double loss = 0.0;

  // One observation of a sum of squares.
  void add_squared(double observed, double value, const Vector<N>& gradient) {
    add(observed - value, 1.0, gradient);
    loss += (observed - value) * (observed - value);
  }

  // One observation of a Poisson deviance.
  void add_poisson(double births, double exposure, double rate,
                   const Vector<N>& gradient) {
    rate = std::max(rate, 1e-100);
    const double expected = exposure * rate;
    add(births / exposure - rate, exposure / rate, gradient);
    loss += 2.0 * (expected - births);
    if (births > 0.0) {
      loss += 2.0 * births * std::log(births / expected);
    }
  }

 private:
  // Written out by the compiler, which then keeps the sums in registers. As
  // loops, these few products took longer than the curves themselves.
  void add(double residual, double weight, const Vector<N>& gradient) {
    add_rows(residual, weight, gradient, std::make_integer_sequence<int, N>());
  }

  template <int... I>
  void add_rows(double residual, double weight, const Vector<N>& gradient,
                std::integer_sequence<int, I...> /*rows*/) {
    (add_row<I>(residual, weight * gradient[I], gradient,
                std::make_integer_sequence<int, I + 1>()),
     ...);
  }

  template <int I, int... J>
  void add_row(double residual, double weighted, const Vector<N>& gradient,
               std::integer_sequence<int, J...> /*columns*/) {
    score[I] += weighted * residual;
    ((information(I, J) += weighted * gradient[J]), ...);
  }
};

// What minimise() needs of a problem. Derive from this, add
//   Normal<N> evaluate(const Vector<N>& theta) const;
// and replace whatever else should differ.
template <int N>
struct Problem {
  Vector<N> lower = Vector<N>::Constant(-kInfinity);
  Vector<N> upper = Vector<N>::Constant(kInfinity);
  int max_iterations = 500;
  // Stop when a step promises to remove less than this share of the loss.
  double tolerance = 1e-13;

  Vector<N> advance(const Vector<N>& theta, const Vector<N>& step) const {
    return theta + step;
  }
  // Sees the start and each accepted step.
  void observe(const Vector<N>& /*theta*/, double /*loss*/,
               double /*damping*/) const {}
};

template <int N>
bool is_at_bound(const Problem<N>& problem, const Vector<N>& theta, int i) {
  return theta[i] <= problem.lower[i] || theta[i] >= problem.upper[i];
}

template <int N>
struct Solution {
  Vector<N> theta;
  Normal<N> normal;
  int iterations = 0;
  Status status = kNotConverged;
};

// A parameter that presses against its bound stays where it is.
template <int N>
Vector<N> damped_step(const Problem<N>& problem, const Solution<N>& at,
                      double damping) {
  Matrix<N> information = at.normal.information;
  Vector<N> score = at.normal.score;
  for (int i = 0; i < N; ++i) {
    information(i, i) *= 1.0 + damping;
    const bool held = (at.theta[i] <= problem.lower[i] && score[i] < 0.0) ||
                      (at.theta[i] >= problem.upper[i] && score[i] > 0.0);
    if (held || information(i, i) == 0.0) {
      for (int j = 0; j < N; ++j) {
        information(i, j) = information(j, i) = i == j ? 1.0 : 0.0;
      }
      score[i] = 0.0;
    }
  }
  return solve_symmetric<N>(information, score);
}

template <int N>
bool is_negligible(const Vector<N>& step, const Solution<N>& at,
                   double tolerance) {
  bool tiny = true;
  double promised = 0.0;
  for (int i = 0; i < N; ++i) {
    tiny = tiny && std::abs(step[i]) <= 1e-12 * (std::abs(at.theta[i]) + 1e-3);
    promised += step[i] * at.normal.score[i];
  }
  return tiny || promised <= tolerance * at.normal.loss;
}

template <int N, typename Model>
Solution<N> minimise(const Model& problem, const Vector<N>& start) {
  constexpr double kLeastDamping = 1e-7;
  constexpr double kMostDamping = 1e12;
  const auto inside = [&problem](Vector<N> theta) {
    for (int i = 0; i < N; ++i) {
      theta[i] = std::clamp(theta[i], problem.lower[i], problem.upper[i]);
    }
    return theta;
  };
  Solution<N> best;
  best.theta = inside(start);
  best.normal = problem.evaluate(best.theta);
  if (!std::isfinite(best.normal.loss)) {
    return best;
  }
  problem.observe(best.theta, best.normal.loss, 0.0);
  double damping = 0.0;
  while (best.iterations < problem.max_iterations && damping < kMostDamping) {
    const Vector<N> step = damped_step<N>(problem, best, damping);
    // Damping shortens the step, so it must make the test stricter.
    if (is_negligible<N>(step, best, problem.tolerance / (1.0 + damping))) {
      best.status = kOk;
      break;
    }
    const Vector<N> theta = inside(problem.advance(best.theta, step));
    const Normal<N> normal = problem.evaluate(theta);
    if (normal.loss < best.normal.loss) {
      // A poor gain means that the step overshot: keep some damping.
      const bool poor =
          best.normal.loss - normal.loss < 0.25 * step.dot(best.normal.score);
      best.theta = theta;
      best.normal = normal;
      ++best.iterations;
      problem.observe(theta, normal.loss, damping);
      if (poor) {
        damping = std::max(2.0 * damping, kLeastDamping);
      } else {
        damping = damping > kLeastDamping ? damping / 5.0 : 0.0;
      }
    } else {
      damping = damping == 0.0 ? 1e-4 : 8.0 * damping;
    }
  }
  return best;
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_FIT_SOLVER_H_
