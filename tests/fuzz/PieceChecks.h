#pragma once

#include "geometry/SimplexMesh.h"
#include "medium/Tessellation.h"

// What must hold of the output in a solid. Each throws if it does not.

namespace powercells::testing {

/// The pieces are closed and wound outward, and add up to their cells and to this volume.
template <int D>
void checkPieces(const Tessellation<D>& cells, double volume);

/// Each face of a polyhedron or a tetrahedron is another's too, unless it lies on the boundary.
void checkFacesMatch(const PieceMesh<3>& mesh, const Facets<3>& boundary);

} // namespace powercells::testing
