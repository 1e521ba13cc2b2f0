#pragma once

#include "geometry/SimplexMesh.h"

namespace powercells {

/// A cell of a rectilinear grid, on which the density is linear along each axis.
template <int D>
struct Brick {
  Box<D> box;
  /// At its corners, with x running fastest.
  std::array<double, 1U << D> values;

  double at(const Vector<D>& point) const {
    const Vector<D> shares = (point - box.min()).cwiseQuotient(box.sizes());
    std::array<double, 1U << D> left = values;
    for (int axis = D - 1; axis >= 0; --axis) {
      for (int k = 0; k < 1 << axis; ++k) {
        left[k] += shares[axis] * (left[k + (1 << axis)] - left[k]);
      }
    }
    return left[0];
  }
};

/// A density on triangles or tetrahedra, and 0 elsewhere. One that is turned over counts
/// negatively, so that those of a cell add up to it even if it is not convex.
template <int D>
struct DensityMesh : ValuedMesh<D, D + 1> {
  std::vector<Brick<D>> bricks;
  /// For each simplex the brick that it is part of, or −1. The values of such a simplex are only
  /// the brick's mean.
  std::vector<int> brickOf;
};

} // namespace powercells
