#pragma once

#include "solver/search/Search.h"

namespace powercells {

/// Starts from the best state. Each round disturbs the present one in several ways (it adds cells,
/// merges some, moves some far, or heats them all), relaxes each, and goes on from one that is low.
template <int D>
void anneal(Search<D>& search, int roundCount, const Random& random);

} // namespace powercells
