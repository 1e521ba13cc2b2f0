#pragma once

#include "adapters/pipeline/Frame.h"
#include "diagram/CellMesh.h"

class vtkUnstructuredGrid;

namespace powercells {

template <int D>
void writePoints(int pointCount, const std::function<Vector<D>(int)>& pointAt, const Frame& frame,
                 vtkUnstructuredGrid* grid, const Execution& execution);

void writePolyhedra(const std::vector<CellMesh<3>::Cell>& cells, bool isMirrored,
                    vtkUnstructuredGrid* grid, const Execution& execution);

template <int D>
void writePoints(const CellMesh<D>& mesh, const Frame& frame, vtkUnstructuredGrid* grid,
                 const Execution& execution);

/// Gives the grid the mesh's points, and a polygon or polyhedron for each of these generators,
/// which rise. The mesh is freed as the grid is filled.
template <int D>
void writeCellGeometry(CellMesh<D> mesh, const std::vector<int>& generators, const Frame& frame,
                       vtkUnstructuredGrid* grid, const Execution& execution);

} // namespace powercells
