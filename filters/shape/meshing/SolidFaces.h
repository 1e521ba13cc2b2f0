#pragma once

#include "diagram/PowerDiagram.h"
#include "shape/Solid.h"
#include "shape/meshing/PieceMesh.h"

namespace powercells {

/// Each face of the cells within a solid once, wound outward from its generator's: lines in 2D, and
/// convex polygons in 3D. The ends of an edge shorter than the domain's resolution are one point.
/// The facets of a flat side of the solid count as one.
template <int D>
PieceMesh<D> facesWithin(const Solid<D>& solid, const PowerDiagram<D>& diagram,
                         const Execution& execution);

/// The boundary of the part of a solid that is in a convex domain. The box holds the solid clear of
/// its walls.
template <int D>
Facets<D> boundaryOfPartIn(const Domain<D>& convex, const Solid<D>& solid, const Domain<D>& box,
                           const Execution& execution);

} // namespace powercells
