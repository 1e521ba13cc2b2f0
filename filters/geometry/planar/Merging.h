#pragma once

#include "geometry/Loops.h"
#include "geometry/planar/Plane.h"

// Each joins triangles into few polygons, by letting the largest one grow for as long as it can.

namespace powercells {

Loops mergedIntoConvexPieces(const std::vector<std::array<int, 3>>& triangles, const Plane& plane);

/// The first corner of each sees all the others.
Loops mergedIntoFans(const std::vector<std::array<int, 3>>& triangles, const Plane& plane);

} // namespace powercells
