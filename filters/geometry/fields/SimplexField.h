#pragma once

#include "geometry/fields/Field.h"

namespace powercells {

/// A point, a triangle or a tetrahedron with a value at each corner; or a box, given by its lowest
/// and highest corners, with eight.
struct Patch {
  static constexpr int brick = 8;

  int cornerCount;
  std::array<Vector<3>, 4> corners;
  std::array<double, 8> values;
};

/// Values on a mesh or on loose points.
class SimplexField final : public Field {
public:
  /// There must be some.
  SimplexField(std::vector<Patch> patches, const Execution& execution);

  Sample at(const Vector<3>& place) const override;

private:
  void offerPlacesOf(int item, const Vector<3>& centre,
                     const std::function<void(const Vector<3>&)>& offer) const override;

  struct Spot {
    Vector<3> point;
    Sample sample;
  };

  static Spot nearestOn(const Patch& patch, const Vector<3>& place);

  std::vector<Patch> patches_;
};

} // namespace powercells
