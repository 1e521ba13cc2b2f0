#pragma once

#include "algebra/Sparse.h"

#include <functional>

namespace powercells {

struct Modes {
  /// Rising.
  Eigen::VectorXd values;
  /// Orthonormal columns.
  Eigen::MatrixXd vectors;
  /// If not, the values are still upper bounds.
  bool converged = true;
};

inline Eigen::MatrixXd beside(const Eigen::MatrixXd& left, const Eigen::MatrixXd& right) {
  Eigen::MatrixXd both(left.rows(), left.cols() + right.cols());
  both.leftCols(left.cols()) = left;
  both.rightCols(right.cols()) = right;
  return both;
}

/// A symmetric, positive approximation to a matrix's inverse.
using ApproximateInverse = std::function<Eigen::VectorXd(const Eigen::VectorXd&)>;

/// The lowest eigenvalues of a symmetric matrix across some orthonormal columns, by LOBPCG (Knyazev
/// 2001). Fewer than are wanted if there are no more.
Modes lowestModes(const Sparse& matrix, int wanted, const Eigen::MatrixXd& excluded,
                  const ApproximateInverse& inverse, const Execution& execution);

} // namespace powercells
