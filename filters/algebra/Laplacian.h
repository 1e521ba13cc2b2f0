#pragma once

#include "algebra/Sparse.h"

#include <Eigen/SparseCholesky>

namespace powercells {

/// Solves with the Laplacian of a weighted graph, plus a diagonal that makes it definite.
///
/// A small one is factorised. A large one would fill in, so strongly linked nodes are merged, level
/// by level, until it is small, and that serves conjugate gradients as a multigrid preconditioner.
class Laplacian {
public:
  /// As the second node of a link, it stands for one whose value is 0.
  static constexpr int ground = -1;

  /// Each link is two nodes and a conductance. The diagonal is raised by the share `leak` of
  /// itself. `dimension` is that of the space that the graph fills, which tells what is small.
  Laplacian(int nodeCount, const Entries& links, double leak, int dimension,
            const Execution& execution);

  /// A fixed, symmetric approximation to the inverse.
  Eigen::VectorXd approximate(const Eigen::VectorXd& sources) const;

  /// Until the residual has shrunk by this factor.
  Eigen::VectorXd solve(const Eigen::VectorXd& sources, double reduction) const;

private:
  struct Level {
    Sparse matrix;
    Eigen::VectorXd gains;
    /// The node of the next level that each node is merged into.
    Eigen::VectorXi groups;
  };

  Eigen::VectorXd inPlaces(const Eigen::VectorXd& values) const;
  Eigen::VectorXd cycle(int depth, const Eigen::VectorXd& sources) const;

  const Execution& execution_;
  /// Where each node is in the first level.
  Eigen::VectorXi places_;
  std::vector<Level> levels_;
  Eigen::SimplicialLDLT<Sparse> coarsest_;
};

} // namespace powercells
