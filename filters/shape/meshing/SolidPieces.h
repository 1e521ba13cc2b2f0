#pragma once

#include "shape/meshing/PieceMesh.h"
#include "support/Execution.h"

// From the faces that facesWithin gives, with the domain's resolution.

namespace powercells {

/// A piece for each connected part of a cell, or more where VTK could not hold or draw that as one:
/// polygons that are fans, and polyhedra with no cavity.
PieceMesh<2> cellsOf(PieceMesh<2> faces, int generatorCount, double resolution,
                     const Execution& execution);
PieceMesh<3> cellsOf(PieceMesh<3> faces, int generatorCount, double resolution,
                     const Execution& execution);

/// Triangles or tetrahedra that meet face to face. A polyhedron is split until a point within each
/// part sees all of it, which then is the apex of that part's tetrahedra.
PieceMesh<2> simplicesOf(PieceMesh<2> faces, int generatorCount, double resolution,
                         const Execution& execution);
PieceMesh<3> simplicesOf(PieceMesh<3> faces, int generatorCount, double resolution,
                         const Execution& execution);

} // namespace powercells
