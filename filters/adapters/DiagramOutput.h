#pragma once

#include "adapters/Job.h"
#include "solver/State.h"

namespace powercells {

/// Builds the cells of the state's generators, and writes them and the generators with their
/// arrays and field data.
template <int D>
void writeDiagram(const Problem<D>& problem, State<D> state, const Job& job);

} // namespace powercells
