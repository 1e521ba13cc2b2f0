#pragma once

#include "geometry/SimplexMesh.h"

namespace powercells {

/// A solid's facets, moved inward by about a tiny distance. A border between cells that runs along
/// the boundary then passes outside it, and leaves no film to the cell beyond.
///
/// Where parts touch, each gets points of its own. A point with no inward direction stays.
template <int D>
Facets<D> insetOf(const Facets<D>& boundary, double distance);

/// For each triangle, the first of those that form one flat side with it, to within the tolerance.
std::vector<int> flatSidesOf(const Facets<3>& boundary, double tolerance);

} // namespace powercells
