#pragma once

#include "data/Frame.h"

namespace powercells {

/// Where an image lies: its own axes, pointing the way that its indices rise.
struct ImageGeometry {
  /// Throws InputError unless the image is a rectangle or a box.
  explicit ImageGeometry(const Data& image);

  Eigen::Matrix3d axes;
  /// Along the axes, from the world's origin.
  Box<3> bounds;
  Point spacing;
  Eigen::Vector3i voxels;
  /// −1 for a volume.
  int flatAxis = -1;
};

} // namespace powercells
