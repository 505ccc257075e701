#ifndef FECUNDR_CORE_BASE_QUADRATURE_H_
#define FECUNDR_CORE_BASE_QUADRATURE_H_

#include <array>

namespace fecundr {

struct QuadratureNode {
  double position;  // in (0, 1)
  double weight;    // the weights add to 1
};

// Five-point Gauss-Legendre: exact for polynomials up to degree 9.
inline constexpr std::array<QuadratureNode, 5> kGaussNodes{{
    {0.04691007703066800, 0.11846344252809454},
    {0.23076534494715845, 0.23931433524968324},
    {0.5, 0.28444444444444444},
    {0.76923465505284155, 0.23931433524968324},
    {0.95308992296933200, 0.11846344252809454},
}};

template <typename Function>
double integrate(const Function& f, double from, double to) {
  double sum = 0.0;
  for (const QuadratureNode& node : kGaussNodes) {
    sum += node.weight * f(from + node.position * (to - from));
  }
  return sum * (to - from);
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_BASE_QUADRATURE_H_
