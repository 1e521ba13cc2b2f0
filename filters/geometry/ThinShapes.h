#pragma once

#include "diagram/Moments.h"
#include "geometry/SimplexMesh.h"

#include <optional>

// The volume of a needle goes as the square of its thickness, so rounding swamps it long before it
// swamps the corners. These work with twice the digits.

namespace powercells {

/// Whether so small a volume, within this reach of a corner, needs them.
inline bool isSwamped(double volume, double reach) {
  return std::abs(volume) < 1e-10 * reach * reach * reach;
}

Vector<3> accurateAreaVectorOf(const Facet<3>& facet);

/// Of density 1, about the apex, over the cone from there to a facet.
Moments<3> accurateMomentsOfCone(const Vector<3>& apex, const Facet<3>& facet);

/// The same about any point, over what some facets enclose. There is none if the usual sum, which
/// gave this volume, is good enough.
std::optional<Moments<3>> accurateShapeInside(const std::vector<Facet<3>>& facets,
                                              const Vector<3>& about, double volume);

} // namespace powercells
