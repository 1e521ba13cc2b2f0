#pragma once

#include "geometry/planar/Plane.h"

namespace powercells {

/// Adds triangles that fill a loop, which may touch itself. The best-shaped corner is cut off
/// first. None is flat unless the loop itself is.
void clipEars(const std::vector<int>& loop, const Plane& plane,
              std::vector<std::array<int, 3>>& triangles);

} // namespace powercells
