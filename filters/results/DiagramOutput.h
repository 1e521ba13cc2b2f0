#pragma once

#include "medium/State.h"
#include "results/Outputs.h"

namespace powercells {

/// Builds the cells of the state's generators, and writes them and the generators with their
/// arrays and field data. Returns the state as they show it.
template <int D>
State<D> writeDiagram(const Problem<D>& problem, State<D> state, const FilterRun& run);

} // namespace powercells
