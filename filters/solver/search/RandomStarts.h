#pragma once

#include "solver/search/Search.h"

namespace powercells {

/// Relaxes random starts in rounds, and drops the worse half after each. With a cost, their numbers
/// of seeds vary around the ideal one. The ids of each start count on from `firstId`.
template <int D>
void tryRandomStarts(Search<D>& search, int startCount, SeedId firstId, const Random& random);

} // namespace powercells
