#pragma once

#include "solver/search/Search.h"

namespace powercells {

/// If generators stand on a list, tries the most promising moves on the true cells until they gain
/// nothing. Lumps alone know too little of weights and limits.
template <int D>
void tryCandidateMoves(Search<D>& search, const Random& random);

} // namespace powercells
