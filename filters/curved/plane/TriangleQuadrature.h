#pragma once

#include "curved/CurvedProblem.h"
#include "curved/Sums.h"
#include "curved/plane/Arc.h"

namespace powercells {

/// The Sums of the problem's mesh, within the arcs of a cell of this size. By Green's theorem, a
/// triangle that the boundary meets is summed in strips, from its left side to the boundary.
Sums<2> sumsOfTriangles(const std::vector<Arc>& arcs, const Vector<2>& place, double size,
                        const CurvedProblem<2>& problem, double tolerance);

} // namespace powercells
