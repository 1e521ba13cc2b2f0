#pragma once

#include "medium/Medium.h"
#include "solver/energy/Cost.h"

namespace powercells {

/// If the cost depends on place, or the places are a list, sets each generator's target to the
/// allowed place y with the least transport + g(y, m) that it can find. That is never worse than
/// where it stands. The finder has measured the state.
template <int D>
void aimAtTheBestSites(State<D>& state, const Cost& cost, const Medium<D>& medium,
                       const CellFinder<D>& finder, const Execution& execution);

} // namespace powercells
