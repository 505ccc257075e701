#ifndef FECUNDR_CORE_BASE_LAGRANGE_H_
#define FECUNDR_CORE_BASE_LAGRANGE_H_

// The polynomial through values at 0, 1, ..., points - 1, as weights on them.

namespace fecundr {

// The weight of the value at `node` in the polynomial's height at t. The
// factor for `omit` is replaced by its slope.
inline double lagrange_weight(int points, int node, double t, int omit = -1) {
  double weight = 1;
  for (int i = 0; i < points; ++i) {
    if (i != node) {
      weight *= (i == omit ? 1 : t - i) / (node - i);
    }
  }
  return weight;
}

// Its weight in the polynomial's slope at t.
inline double lagrange_slope(int points, int node, double t) {
  double slope = 0;
  for (int i = 0; i < points; ++i) {
    if (i != node) {
      slope += lagrange_weight(points, node, t, i);
    }
  }
  return slope;
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_BASE_LAGRANGE_H_
