#pragma once

#include "adapters/output/FilterRun.h"
#include "medium/State.h"

namespace powercells {

/// State files hold these integers.
enum class OutputType { Cells, Faces, Triangulation };

/// Builds the cells of the state's generators, and writes them and the generators with their
/// arrays and field data. Returns the state as they show it.
template <int D>
State<D> writeDiagram(const Problem<D>& problem, State<D> state, const FilterRun& run,
                      OutputType type = OutputType::Cells);

} // namespace powercells
