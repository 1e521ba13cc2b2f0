#pragma once

#include "support/Execution.h"

#include <vtkCellArray.h>
#include <vtkSmartPointer.h>

class vtkPolyData;
class vtkUnstructuredGrid;

// Cells of a VTK data set that are all of one type.

namespace powercells {

/// Cells of so many points each.
vtkSmartPointer<vtkCellArray> cellsOfSize(int size, vtkIdTypeArray* connectivity,
                                          const Execution& execution);

/// Gives a grid cells that are all of one type, which is not VTK_POLYHEDRON.
void setCells(vtkUnstructuredGrid* grid, int type, vtkCellArray* cells);

/// Gives the data these points, each a vertex.
void setVertices(vtkPolyData* data, vtkDataArray* positions, const Execution& execution);

} // namespace powercells
