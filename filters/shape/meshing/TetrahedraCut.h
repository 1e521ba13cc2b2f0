#pragma once

#include "diagram/PowerDiagram.h"
#include "geometry/tetrahedra/Tetrahedra.h"
#include "shape/Solid.h"

namespace powercells {

/// Divides the tetrahedra that fill a solid, all positive, among the cells of a diagram. What a
/// cell has of one is convex and is found exactly, so however nearly the borders miss the solid's
/// corners, only the rounding of the new points can spoil a tetrahedron.
Tetrahedra cutIntoCells(const SimplexMesh<3, 4>& filling, const Solid<3>& solid,
                        const PowerDiagram<3>& diagram, const Execution& execution);

} // namespace powercells
