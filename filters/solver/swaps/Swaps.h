#pragma once

#include "solver/swaps/Demand.h"

namespace powercells {

/// Whether swaps can gain. Where the density is uniform and nothing else tells places apart, minima
/// differ only in the defects of their lattices, which lumps are too coarse to show.
template <int D>
bool gainsBySwaps(const Medium<D>& medium, int fixedCount);

/// A state, not evaluated and with no weights, that has a lower energy on the lumps. It may have
/// more or fewer generators only if they stand on a list and their number may vary.
template <int D>
State<D> swapped(const State<D>& state, const Demand& demand, const Medium<D>& medium,
                 const Cost& cost, bool variesCount, bool isThorough, const Random& random,
                 const Execution& execution);

} // namespace powercells
