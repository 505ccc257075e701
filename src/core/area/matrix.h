#ifndef FECUNDR_CORE_AREA_MATRIX_H_
#define FECUNDR_CORE_AREA_MATRIX_H_

// Square matrices whose small size is known only at run time. They stay on the
// stack, since every area needs an inverse in every round.

#include <array>
#include <cmath>

namespace fecundr {

inline constexpr int kMostAreaTerms = 10;
using AreaTerms = std::array<double, kMostAreaTerms>;

class AreaMatrix {
 public:
  explicit AreaMatrix(int size = 0) : size_(size) {}

  double& operator()(int i, int j) { return rows_[i][j]; }
  double operator()(int i, int j) const { return rows_[i][j]; }

  AreaMatrix& add(const AreaMatrix& other, double factor = 1.0) {
    for (int i = 0; i < size_; ++i) {
      for (int j = 0; j < size_; ++j) {
        rows_[i][j] += factor * other(i, j);
      }
    }
    return *this;
  }

  void add_outer(const AreaTerms& x, double factor = 1.0) {
    for (int i = 0; i < size_; ++i) {
      for (int j = 0; j < size_; ++j) {
        rows_[i][j] += factor * x[i] * x[j];
      }
    }
  }

  double dot(const AreaTerms& x, const AreaTerms& y) const {
    double sum = 0.0;
    for (int i = 0; i < size_; ++i) {
      sum += x[i] * y[i];
    }
    return sum;
  }

  AreaTerms operator*(const AreaTerms& x) const {
    AreaTerms result{};
    for (int i = 0; i < size_; ++i) {
      result[i] = dot(rows_[i], x);
    }
    return result;
  }

  AreaMatrix operator*(const AreaMatrix& other) const {
    AreaMatrix result(size_);
    for (int i = 0; i < size_; ++i) {
      for (int k = 0; k < size_; ++k) {
        for (int j = 0; j < size_; ++j) {
          result(i, j) += rows_[i][k] * other(k, j);
        }
      }
    }
    return result;
  }

  // This matrix, times a symmetric one, times its own transpose.
  AreaMatrix around(const AreaMatrix& middle) const {
    const AreaMatrix left = *this * middle;
    AreaMatrix result(size_);
    for (int i = 0; i < size_; ++i) {
      for (int j = 0; j <= i; ++j) {
        result(i, j) = result(j, i) = dot(left.rows_[i], rows_[j]);
      }
    }
    return result;
  }

  // Cholesky's factor, from the lower triangle; NaN unless positive definite.
  AreaMatrix root() const {
    AreaMatrix lower(size_);
    for (int j = 0; j < size_; ++j) {
      double scale = 0.0;
      for (int i = j; i < size_; ++i) {
        double sum = rows_[i][j];
        for (int k = 0; k < j; ++k) {
          sum -= lower(i, k) * lower(j, k);
        }
        scale = i == j ? 1.0 / std::sqrt(sum) : scale;
        lower(i, j) = sum * scale;
      }
    }
    return lower;
  }

  AreaMatrix triangular_inverse() const {
    AreaMatrix result(size_);
    for (int i = 0; i < size_; ++i) {
      const double scale = result(i, i) = 1.0 / rows_[i][i];
      for (int k = 0; k < i; ++k) {
        const double factor = scale * rows_[i][k];
        for (int j = 0; j <= k; ++j) {
          result(i, j) -= factor * result(k, j);
        }
      }
    }
    return result;
  }

  // Of a symmetric matrix, from its lower triangle.
  AreaMatrix inverse() const {
    const AreaMatrix lower = root().triangular_inverse();
    AreaMatrix result(size_);
    for (int i = 0; i < size_; ++i) {
      for (int j = 0; j <= i; ++j) {
        double sum = 0.0;
        for (int k = i; k < size_; ++k) {
          sum += lower(k, i) * lower(k, j);
        }
        result(i, j) = result(j, i) = sum;
      }
    }
    return result;
  }

  // The symmetric root of the inverse, by Denman and Beavers's iteration.
  AreaMatrix inverse_root() const {
    AreaMatrix root = *this;
    AreaMatrix result(size_);
    for (int i = 0; i < size_; ++i) {
      result(i, i) = 1.0;
    }
    for (double change = 1.0; change > 1e-6;) {
      const AreaMatrix step = root.inverse().add(result, -1.0);
      root = AreaMatrix(size_).add(root, 0.5).add(result.inverse(), 0.5);
      result.add(step, 0.5);
      change = 0.0;
      for (int i = 0; i < size_; ++i) {
        change += std::abs(step(i, i)) / result(i, i);
      }
    }
    return result;
  }

 private:
  int size_;
  std::array<AreaTerms, kMostAreaTerms> rows_{};
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_AREA_MATRIX_H_
