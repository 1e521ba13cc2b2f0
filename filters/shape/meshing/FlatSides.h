#pragma once

#include "geometry/SimplexMesh.h"

namespace powercells {

/// For each triangle, the first of those that form one flat side with it, to within the tolerance.
std::vector<int> flatSidesOf(const Facets<3>& boundary, double tolerance);

} // namespace powercells
