#pragma once

#include "adapters/Problem.h"
#include "solver/State.h"

class vtkPolyData;
class vtkUnstructuredGrid;

namespace powercells {

/// Builds the cells of the state's generators, and writes them and the generators with their
/// arrays and field data.
template <int D>
void writeDiagram(const Problem<D>& problem, State<D> state, vtkUnstructuredGrid* cells,
                  vtkPolyData* generators, const Execution& execution);

} // namespace powercells
