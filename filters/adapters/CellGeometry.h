#pragma once

#include "adapters/Frame.h"
#include "diagram/CellMesh.h"

class vtkUnstructuredGrid;

namespace powercells {

/// Gives the grid the mesh's points, and a polygon or polyhedron for each of these generators.
template <int D>
void writeCellGeometry(const CellMesh<D>& mesh, const std::vector<int>& generators,
                       const Frame& frame, vtkUnstructuredGrid* grid, const Execution& execution);

} // namespace powercells
