#pragma once

#include "shape/mending/Soup.h"

namespace powercells {

/// Replaces each group of triangles that lie on each other with triangles for what just one of them
/// covers. That removes the border between parts that touch. It leaves junctions at the rim.
void resolveOverlaps(Soup<3>& soup, const std::vector<std::array<int, 2>>& overlaps,
                     double tolerance, const Execution& execution);

} // namespace powercells
