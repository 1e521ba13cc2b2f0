#pragma once

#include "geometry/tetrahedra/Tetrahedra.h"
#include "support/Execution.h"

#include <set>

namespace powercells {

/// Replaces the tetrahedra that are flat or turned over, or so thin that rounding could make them
/// so. A change moves the cells' borders by 16 resolutions at most. Returns the generators
/// of those that still are not positive, or overlap.
std::set<int> untangle(Tetrahedra& mesh, double resolution, const Execution& execution);

} // namespace powercells
