#pragma once

#include "medium/State.h"
#include "results/Outputs.h"

namespace powercells {

/// Adds the lowest modes of the Hessian, and what they tell, to outputs that hold this state. It is
/// taken for a critical point if its residual is within the tolerance.
template <int D>
void writeStability(const Problem<D>& problem, State<D> state, int modeCount, double tolerance,
                    const FilterRun& run);

} // namespace powercells
