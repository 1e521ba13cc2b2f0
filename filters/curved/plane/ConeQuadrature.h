#pragma once

#include "curved/CurvedProblem.h"
#include "curved/Sums.h"
#include "curved/plane/Arc.h"

namespace powercells {

/// The Sums of density 1 in the plane, within the arcs of a cell of this size. Each integrand is
/// homogeneous about the place, so the cone over a piece of arc is known from that piece alone.
Sums<2> sumsOfCones(const std::vector<Arc>& arcs, const Vector<2>& place, double size,
                    const CurvedProblem<2>& problem, double tolerance);

} // namespace powercells
