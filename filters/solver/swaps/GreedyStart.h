#pragma once

#include "solver/swaps/Demand.h"

namespace powercells {

/// Whether so many seeds gain by a greedy start, beside so many that are fixed. Many random ones
/// fill a uniform box evenly enough, and its ranks can draw those apart.
template <int D>
bool suitsGreedyStart(const Medium<D>& medium, SeedId seedCount, int fixedCount);

/// Places the generators that are not fixed one by one, each at the best of some places that are
/// drawn where the others serve worst (Arthur and Vassilvitskii 2007). It favours the cells that
/// the cost, or a range of masses, would have divided. The generators keep their weights, and also
/// their places if the lumps are too few for them.
template <int D>
void placeGreedily(State<D>& state, const Demand& demand, const Medium<D>& medium, const Cost& cost,
                   const std::function<MassRange(int generator)>& rangeOf, Random random,
                   const Execution& execution);

} // namespace powercells
