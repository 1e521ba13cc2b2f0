#pragma once

#include "diagram/CellMesh.h"
#include "shape/meshing/PieceMesh.h"

namespace powercells {

/// Triangles or tetrahedra that fill the cells of these generators, and meet face to face.
template <int D>
PieceMesh<D> simplicesOfConvexCells(const CellMesh<D>& mesh, const std::vector<int>& generators,
                                    double resolution, const Execution& execution);

} // namespace powercells
