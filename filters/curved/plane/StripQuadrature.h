#pragma once

#include "curved/CurvedProblem.h"
#include "curved/Sums.h"
#include "curved/plane/Arc.h"

namespace powercells {

/// The Sums of any raster, within the arcs of a cell of this size. The cell is halved along the
/// sides of pixels until each part is a whole box, or lies in one pixel. There it is summed in
/// strips, from the left side to the boundary.
Sums<2> sumsOfStrips(const std::vector<Arc>& arcs, const Vector<2>& place, double size,
                     const CurvedProblem<2>& problem, double tolerance);

} // namespace powercells
