#pragma once

#include "medium/OutputMedium.h"
#include "medium/Tessellation.h"
#include "medium/curved/CurvedFinder.h"

namespace powercells {

/// As Medium::tessellate, for wrapped generators. Each process does all the work, and keeps a
/// share.
template <int D>
Tessellation<D> tessellateIn(const CurvedWhole<D>& whole, State<D> state, OutputType type,
                             const Execution& execution);

/// The generators and those of their copies whose cells may meet a periodic box, in the order that
/// breaks ties.
template <int D>
std::vector<Placement<D>> placementsRound(const Generators<D>& generators, const Domain<D>& domain);

} // namespace powercells
