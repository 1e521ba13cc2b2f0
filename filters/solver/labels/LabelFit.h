#pragma once

#include "curved/tensors/TensorSites.h"

namespace powercells {

/// The centres of voxels, each with the grain that it belongs to. Every grain has some.
template <int D>
struct GrainMap {
  std::vector<Vector<D>> places;
  std::vector<int> grains;
  int grainCount = 0;
  Vector<D> spacing;
  Box<D> bounds;
};

template <int D>
struct FittedCells {
  /// One for each grain. Their tensors are all the identity, or else have a determinant of 1 in
  /// the geometric mean.
  TensorSites<D> sites;
  /// Of the voxels, which lie in their own grain's cell.
  double matchedFraction;
};

/// Starts from each grain's moments, and descends on a smooth count of the voxels in other cells.
/// Throws InputError if the grains are scattered through each other.
template <int D>
FittedCells<D> fitToLabels(const GrainMap<D>& map, bool isAnisotropic, const Execution& execution);

} // namespace powercells
