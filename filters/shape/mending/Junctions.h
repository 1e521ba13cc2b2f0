#pragma once

#include "shape/mending/Soup.h"

namespace powercells {

/// Where a corner lies on an edge of another facet, splits that facet there, so that the two meet
/// edge to edge. In 3D only open edges and their ends are looked at.
template <int D>
void splitAtJunctions(Soup<D>& soup, double tolerance, const Execution& execution);

} // namespace powercells
