#pragma once

#include "solver/swaps/Demand.h"

namespace powercells {

/// Closes a generator, opens a candidate, or both. The other is −1.
struct CandidateMove {
  /// Of the energy, as far as the present weights and prices foretell it.
  double rise;
  int closed;
  int opened;
  int turn = 0;
};

/// The moves that promise to lower the energy of an evaluated state, from the best on. They rest on
/// each lump's two least powers (Resende and Werneck 2007), and so allow for costs and limits.
template <int D>
std::vector<CandidateMove> promisingMoves(const State<D>& state, const Demand& demand,
                                          const Medium<D>& medium, const Cost& cost,
                                          bool variesCount, const Execution& execution);

/// Not evaluated.
template <int D>
State<D> afterMove(const State<D>& state, const CandidateMove& move, const CandidateSites<D>& list);

/// Changes the generators of a list until they can share the mass within their ranges. If their
/// number may not vary, they go to larger candidates. It does nothing where there is no list.
template <int D>
void makeFeasible(State<D>& state, const Medium<D>& medium, bool variesCount);

} // namespace powercells
