#pragma once

#include "geometry/fields/Field.h"

#include <memory>

namespace powercells {

/// What a cost that depends on place must know of places. They are in the medium's coordinates,
/// with a third that is 0 in 2D.
struct Geography {
  /// To x, y and z. It keeps lengths.
  Eigen::Affine3d toWorld = Eigen::Affine3d::Identity();
  /// The same place within the periodic box.
  std::function<Vector<3>(const Vector<3>&)> wrap = [](const Vector<3>& place) { return place; };
  /// Gives s from x, y and z. It may be null.
  std::shared_ptr<const Field> sites;
  /// Some places among the mass, at which a cost is checked and averaged.
  std::vector<Vector<3>> typicalPlaces{Vector<3>::Zero()};
};

} // namespace powercells
