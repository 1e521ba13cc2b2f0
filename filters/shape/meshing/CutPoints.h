#pragma once

#include "diagram/PowerDiagram.h"
#include "shape/cutting/FacetCut.h"

namespace powercells {

/// Gives the corners of all pieces accurate positions, and the same index in every piece that has
/// them. Returns the points: those of the facets, and then the others.
template <int D>
std::vector<Vector<D>> numberCorners(const FacetCut<D>& cut, const PowerDiagram<D>& diagram,
                                     const Facets<D>& facets, const Execution& execution);

} // namespace powercells
