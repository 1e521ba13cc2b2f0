#pragma once

#include "algebra/Sparse.h"

namespace powercells {

/// The Laplacian of a weighted graph, for solving at some nodes while the values at the others are
/// given. Which those are may change from one solve to the next, so it prepares almost nothing.
class PartialLaplacian {
public:
  PartialLaplacian() = default;
  /// As for a Laplacian.
  PartialLaplacian(int nodeCount, Entries links, int dimension);

  const Entries& links() const { return links_; }
  int dimension() const { return dimension_; }
  bool isGrounded() const { return !grounds_.isZero(0); }

  /// What flows into each node, at these values.
  Eigen::VectorXd operator*(const Eigen::VectorXd& values) const;

  /// Changes the values at the rising `unknown` nodes, until the flows into them miss the sources
  /// by no more than the tolerance, in the 2-norm. The leaks are further conductances to the
  /// ground.
  void solve(const std::vector<int>& unknown, const Eigen::VectorXd& sources,
             const Eigen::VectorXd& leaks, double tolerance, Eigen::VectorXd& values,
             const Execution& execution) const;

private:
  Entries links_;
  int dimension_ = 2;
  Eigen::VectorXd grounds_;
  /// The neighbours of node i, with their conductances, are from starts_[i] on.
  std::vector<int> starts_;
  std::vector<std::pair<int, double>> ends_;
};

} // namespace powercells
