#pragma once

#include "results/Outputs.h"

namespace powercells {

/// Collapses the short edges of an output that has been written, and adds the array MeshVolume.
/// The grid of cells or simplices decides how. It is the output itself, or has all its points.
void collapseShortEdges(const Data& cells, bool isWrapped, const FilterRun& run);

} // namespace powercells
