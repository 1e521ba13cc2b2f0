#pragma once

#include "lifting/insertion/SimplexSlots.h"
#include "lifting/predicates/Sites.h"
#include "support/Execution.h"

namespace powercells {

/// Inserts the sites from `first` on into a triangulation of those before, on all threads. It is
/// fast if they are in spatial order. `unused` holds the slots of the removed simplices.
template <int D>
void insertSites(const Sites<D>& sites, int first, Simplices<D>& simplices, SimplexSlots& unused,
                 const Execution& execution);

} // namespace powercells
