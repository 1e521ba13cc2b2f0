#pragma once

#include "medium/Medium.h"
#include "solver/energy/Cost.h"

#include <algorithm>

namespace powercells {

/// The number of fixed generators that serve no mass in an evaluated state.
template <int D>
int idleCountOf(const State<D>& state) {
  const auto first = state.moments.cells.begin();
  return static_cast<int>(std::count_if(first, first + state.fixedCount,
                                        [](const CellMoments<D>& cell) { return cell.mass == 0; }));
}

/// A new start, in which each of those takes over the cell that it stands in. That cell's generator
/// goes where one is needed most. Nothing if none stands in the cell of one that can move.
template <int D>
std::optional<State<D>> reseeded(State<D> state, const Domain<D>& domain, const Cost& cost,
                                 Random random);

} // namespace powercells
