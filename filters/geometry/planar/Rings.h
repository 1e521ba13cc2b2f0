#pragma once

#include "geometry/planar/Plane.h"

namespace powercells {

/// A shell that runs anticlockwise, and then its holes, which run clockwise. No ring passes a point
/// twice, as the standards for maps ask.
using Rings = std::vector<std::vector<int>>;

/// From loops with the region on their left, which keep to their own corner of it where they touch.
std::vector<Rings> shellsWithHoles(const std::vector<std::vector<int>>& loops, const Plane& plane);

} // namespace powercells
