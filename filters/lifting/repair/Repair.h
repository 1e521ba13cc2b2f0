#pragma once

#include "lifting/insertion/Triangulation.h"
#include "lifting/repair/Vertices.h"

#include <vector>

// Both give up where starting afresh would be quicker, and then leave nothing of use.

namespace powercells {

/// Takes these points out of a regular triangulation. The vertices are not brought up to date.
template <int D>
bool removePoints(Triangulation<D>& triangulation, const std::vector<int>& sites,
                  const Execution& execution);

/// Makes a triangulation regular again after its points have moved, and computes its vertices. No
/// point may have been hidden before. The result is what inserting the points afresh would give.
template <int D>
bool repair(Triangulation<D>& triangulation, Vertices<D>& vertices, const Execution& execution);

} // namespace powercells
