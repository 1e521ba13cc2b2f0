#pragma once

#include "solver/search/Solver.h"

namespace powercells {

/// As minimiseEnergy, but it changes λ, from that of the cost, until every seed keeps a cell. The
/// history is that of the last solve, which has one λ. If it gives up, some cells are missing.
///
/// It aims for the λ at which one more cell would save as much as it costs. Seeds that vanish on
/// the way start again where a cell is needed most. If they keep vanishing, λ falls.
template <int D>
Solution<D> minimiseKeepingAll(const Medium<D>& medium, const Cost& cost, Generators<D> seeds,
                               const SolverOptions& options, const Execution& execution,
                               Recording<D>* recording = nullptr);

} // namespace powercells
