#pragma once

#include "geometry/planar/Plane.h"

namespace powercells {

/// The loops that run anticlockwise, each with the holes inside it joined on by an edge that is
/// walked there and back.
std::vector<std::vector<int>> bridged(const std::vector<std::vector<int>>& loops,
                                      const Plane& plane);

} // namespace powercells
