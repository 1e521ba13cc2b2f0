#pragma once

#include "medium/Tessellation.h"
#include "problem/Problem.h"

namespace powercells {

/// Gives the grid this process's pieces of a tessellation that has them, with their arrays.
/// `shown` is `whole` itself, or its pieces in a periodic box.
template <int D>
void writePieces(const Problem<D>& problem, const Tessellation<D>& whole,
                 const Tessellation<D>& shown, OutputType type, Data& grid,
                 const Execution& execution);

} // namespace powercells
