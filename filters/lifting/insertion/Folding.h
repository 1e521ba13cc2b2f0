#pragma once

#include "lifting/insertion/SimplexSlots.h"
#include "lifting/predicates/Sites.h"
#include "lifting/predicates/Torus.h"
#include "support/Execution.h"

namespace powercells {

/// Keeps one translate of each simplex, puts the originals in place of its copies, and links the
/// simplices round the torus. See Triangulation::fold.
template <int D>
bool foldSimplices(Simplices<D>& simplices, const Sites<D>& sites, const Torus<D>& torus,
                   int firstCopy, const std::vector<int>& originals, const Execution& execution);

} // namespace powercells
