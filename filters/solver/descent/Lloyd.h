#pragma once

#include "solver/energy/Evaluator.h"

namespace powercells {

/// One step of Algorithm 1 on an evaluated state, which it leaves evaluated. Never raises the
/// energy, for any concave cost. Returns the mass that gave each remaining generator its weight.
template <int D>
std::vector<double> lloydStep(State<D>& state, Evaluator<D>& evaluator);

} // namespace powercells
