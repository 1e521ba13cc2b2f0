#pragma once

#include "adapters/input/Problem.h"
#include "medium/Tessellation.h"

class vtkUnstructuredGrid;

namespace powercells {

/// Gives the grid the regular triangulation of the generators that have cells, with the cells'
/// arrays on its points.
template <int D>
void writeTriangulation(const Problem<D>& problem, const Tessellation<D>& diagram,
                        vtkUnstructuredGrid* grid, const Execution& execution);

} // namespace powercells
