#pragma once

#include "algebra/QuasiNewton.h"
#include "solver/energy/FaceStiffness.h"
#include "support/Buffer.h"

namespace powercells {

/// How the cells round a force would give way to it, if their faces stayed as they were when it was
/// made. It is a few of Chebyshev's steps towards the inverse of the Hessian, each of which costs a
/// small part of a diagram.
///
/// Forces and motions are in units in which Algorithm 1 moves a cell by its force.
template <int D>
class ChebyshevPreconditioner {
public:
  /// The scales turn a cell's motion in those units into that of its position and its weight.
  ChebyshevPreconditioner(const FaceIntegrals<D>& faces, const Eigen::MatrixXd& scales,
                          const Execution& execution);

  int cellCount() const { return count(starts_) - 1; }

  /// A map that is symmetric and positive.
  void apply(Direction& forces) const;

private:
  using Coupling = Eigen::Matrix<float, D + 1, D + 1>;

  const Execution& execution_;
  /// The identity less the Hessian, in blocks. Those of row i are from starts_[i] on.
  Buffer<Coupling> couplings_;
  Buffer<int> columns_;
  std::vector<int> starts_;
};

} // namespace powercells
