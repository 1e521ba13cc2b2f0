#pragma once

#include "diagram/Domain.h"

#include <Eigen/SparseCore>

#include <vector>

namespace powercells {

/// Nested regular grids over a domain's bounds, each about twice as coarse as the last. A field on
/// one has a column for each node.
template <int D>
class GridHierarchy {
public:
  /// The finest has about this spacing.
  GridHierarchy(const Domain<D>& domain, double spacing);

  struct Level {
    Eigen::Array<int, D, 1> intervals;
    Eigen::Array<int, D, 1> nodes;
    double spacing;
    /// Interpolates a field on the next coarser level to this one, from the right.
    Eigen::SparseMatrix<float> fromCoarser;
  };

  /// Finest first. None if the domain is too small for the spacing.
  const std::vector<Level>& levels() const { return levels_; }

  /// Whether a node lies on a wall across an axis of a box.
  bool isOnWall(const Level& level, int node, int axis) const;

  /// Calls visit(node, weight, gradient of the weight) for the nodes of the finest level that
  /// interpolate to a point.
  template <typename Visit>
  void forEachNodeAt(const Vector<D>& point, const Visit& visit) const {
    const Level& finest = levels_[0];
    const Vector<D> scaled =
        (domain_.wrap(point) - domain_.bounds().min()).cwiseProduct(perLength_);
    std::array<std::array<float, 2>, D> weights{};
    std::array<std::array<int, 2>, D> offsets{};
    for (int axis = 0, stride = 1; axis < D; stride *= finest.nodes[axis++]) {
      const double at = std::clamp(scaled[axis], 0.0, finest.intervals[axis] - 1e-6);
      const int below = static_cast<int>(at);
      weights[axis] = {static_cast<float>(below + 1 - at), static_cast<float>(at - below)};
      offsets[axis] = {below * stride, below + 1 == finest.nodes[axis] ? 0 : (below + 1) * stride};
    }
#pragma GCC unroll 8
    for (int corner = 0; corner < 1 << D; ++corner) {
      int node = 0;
      float weight = 1;
      Eigen::Matrix<float, D, 1> gradient = Eigen::Matrix<float, D, 1>::Ones();
      for (int axis = 0; axis < D; ++axis) {
        const int side = corner >> axis & 1;
        node += offsets[axis][side];
        weight *= weights[axis][side];
        for (int along = 0; along < D; ++along) {
          gradient[along] *= along != axis ? weights[axis][side]
                             : side == 1   ? slope_[axis]
                                           : -slope_[axis];
        }
      }
      visit(node, weight, gradient);
    }
  }

private:
  Level levelWith(const Eigen::Array<int, D, 1>& intervals) const;

  const Domain<D>& domain_;
  std::vector<Level> levels_;
  Vector<D> perLength_;
  /// The slope of a node's weight, with the spacing that was asked for as the unit of length.
  Eigen::Matrix<float, D, 1> slope_;
};

} // namespace powercells
