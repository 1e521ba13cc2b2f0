#pragma once

#include "algebra/Laplacian.h"
#include "medium/CellFinder.h"

namespace powercells {

/// How the centroids of a state's cells follow its generators, while the weights keep the masses.
///
/// By the positions and the weights, the derivative of each cell's 2 m (centroid − generator) and m
/// is the symmetric matrix of FaceStiffness, or approximateSlopesOf. Steps are damped by how much
/// they stretch the lines between neighbours, since the fit of noisy data would otherwise run
/// generators into one another.
template <int D>
class CentroidModel {
public:
  using Moves = Eigen::Matrix<double, D, Eigen::Dynamic>;

  /// The faces must have moments. `misses` has 2 m (centroid − its target) for each cell, and its
  /// square counts `emphasis` times.
  CentroidModel(const State<D>& state, const FaceIntegrals<D>& faces, bool hasHessian,
                const Moves& misses, const Eigen::VectorXd& emphasis, const Execution& execution);

  /// Newton's step to no miss at all. It converges quickly, if some diagram has such centroids.
  /// `residual` is the size of the misses relative to the cells, which tells how closely to solve.
  /// The medium must have a Hessian.
  Moves newtonStep(double damping, double residual) const;
  /// Levenberg and Marquardt's step to the least squares of the misses, which serves any data.
  Moves leastSquaresStep(double damping) const;

  /// The changes of the weights that go with some moves.
  Eigen::VectorXd offsetsFor(const Moves& moves) const { return offsetsWith(transposed(), moves); }

private:
  using Square = Eigen::Matrix<double, D + 1, D + 1>;
  /// A column for each cell, with its position and then its weight.
  using Variables = Eigen::Matrix<double, D + 1, Eigen::Dynamic>;

  const Sparse& transposed() const { return transposed_.size() > 0 ? transposed_ : stiffness_; }
  Variables transposeTimes(const Sparse& matrix, const Variables& change) const;
  /// The weights that undo what the transpose of a matrix makes of some moves, in the masses.
  Eigen::VectorXd offsetsWith(const Sparse& matrix, const Moves& moves) const;
  /// For a matrix plus some stretching.
  Moves solveDirectly(const Sparse& matrix, double stretching, const Variables& right) const;
  /// The same by conjugate gradients, for an operator, given the blocks on its diagonal.
  template <typename Operator, typename BlockAt>
  Moves solve(const Operator& times, const BlockAt& blockAt, double stretching,
              const Variables& right, double reduction, int mostSteps) const;

  const Execution& execution_;
  int fixedCount_;
  /// Whether its matrices can be factorised.
  bool isSmall_;
  Variables misses_;
  Sparse stiffness_;
  /// Empty if that is symmetric.
  Sparse transposed_;
  Laplacian ofWeights_;
  /// The graph's Laplacian for the relative changes of the steps between neighbours.
  Sparse stretch_;
  double meanMass_ = 0;
  /// Of the squares of the equations. Those of the masses are held firmly, in the same unit.
  Variables importance_;
};

} // namespace powercells
