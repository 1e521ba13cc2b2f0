#pragma once

#include "density/Density.h"
#include "medium/OutputMedium.h"
#include "medium/Tessellation.h"

// The outputs of a process whose generators lie together. All processes call these together.

namespace powercells {

/// As tessellateIn, without placements.
template <int D>
Tessellation<D> tessellateBlock(const Domain<D>& domain, const Density<D>& density, State<D> state,
                                OutputType type, const Execution& execution);

/// As Medium::piecesInTheBox. Each piece goes to the process in whose block it lies.
template <int D>
Tessellation<D> piecesOfBlock(const Tessellation<D>& whole, const Density<D>& density,
                              OutputType type, const Execution& execution);

/// As Medium::dualOf. A process gets the simplices in which one of its generators has the lowest
/// id.
template <int D>
Dual<D> dualOfBlock(const Tessellation<D>& whole, const Domain<D>& domain,
                    const Execution& execution);

} // namespace powercells
