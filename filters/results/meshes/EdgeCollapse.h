#pragma once

#include "results/meshes/LoopMesh.h"

namespace powercells {

/// The places of a mesh's points once its short edges have no length. An edge is short below this
/// share of the size of the smallest cell beside it.
///
/// Points stay on their walls, and their copies move with them. If the cells are wrapped, the sides
/// of the box are walls too. An edge stays where that, or the soundness of a cell, forbids it to
/// go.
std::vector<Point> withShortEdgesCollapsed(const LoopMesh& mesh, double share,
                                           const Periods& periods, bool isWrapped,
                                           const Execution& execution);

} // namespace powercells
