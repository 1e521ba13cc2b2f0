#pragma once

#include "medium/Tessellation.h"
#include "problem/Problem.h"

namespace powercells {

/// Adds the arrays that describe cells, and those of their seeds, with a row for each of these
/// generators.
template <int D>
void writeCellArrays(const Problem<D>& problem, const Tessellation<D>& diagram,
                     const std::vector<int>& generators, Arrays& data, const Execution& execution);

/// The moments of the piece in a row, and the point that they are about.
template <int D>
using PieceAt = std::function<std::pair<CellMoments<D>, Vector<D>>(int row)>;

/// The same for pieces of those generators' cells.
template <int D>
void writePieceArrays(const Problem<D>& problem, const Tessellation<D>& whole,
                      const std::vector<int>& generators, const PieceAt<D>& pieceAt, Arrays& data,
                      const Execution& execution);

} // namespace powercells
