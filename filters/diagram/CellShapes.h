#pragma once

#include "diagram/Moments.h"
#include "diagram/PowerDiagram.h"

#include <functional>

namespace powercells {

/// Calls take(cell, shape) on any thread, with what `shapeOf` gives for each of some cells, but for
/// rounding. For many cells in 3D that is several times as quick as walking round each.
template <int D>
void forEachShape(const PowerDiagram<D>& diagram, Ranks::Share cells,
                  const std::function<void(int, const Moments<D>&)>& take,
                  const Execution& execution);

} // namespace powercells
