#pragma once

#include "geometry/tetrahedra/Tetrahedra.h"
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

/// Triangles that meet edge to edge.
PieceMesh<2> simplicesOf(PieceMesh<2> faces, int generatorCount, double resolution,
                         const Execution& execution);

/// A polyhedron is split until a point within each part sees all of it, which then is the apex of
/// that part's tetrahedra.
Tetrahedra conesOf(PieceMesh<3> faces, int generatorCount, double resolution,
                   const Execution& execution);

} // namespace powercells
