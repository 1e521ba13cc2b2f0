#pragma once

#include "geometry/SimplexMesh.h"
#include "maps/CoordinateSystem.h"

#include <optional>

namespace powercells {

/// Takes flat geometry to longitudes from −180 to 180 and latitudes, as RFC 7946 asks. In a system
/// that is not known it changes nothing.
class Chart {
public:
  Chart(const CoordinateSystem& system, const Box<3>& bounds, const Context& context);

  Vector<2> placeOf(const Vector<2>& point) const;
  /// More than one if the line crosses the antimeridian.
  std::vector<std::vector<Vector<2>>> linesOf(const std::vector<Vector<2>>& line) const;
  /// Of a region that lies to the left of these edges. Nothing if they stay as they are.
  std::optional<Facets<2>> boundaryOf(const std::vector<Edge>& edges,
                                      const std::vector<Vector<2>>& points) const;

private:
  /// Each is continuous, but may lie beyond the antimeridian.
  std::vector<Facet<2>> segmentsAlong(const Vector<2>& from, const Vector<2>& to) const;

  bool isInDegrees_;
  std::optional<Reprojection> toDegrees_;
};

} // namespace powercells
