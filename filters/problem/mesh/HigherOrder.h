#pragma once

#include "data/Cells.h"
#include "support/Execution.h"

namespace powercells {

/// Of quadratic, Lagrange and Bézier cells. It is 0 where their corners tell their shape and
/// values.
double higherOrderCellCountOf(const Data& block, bool hasPointValues);

/// The middle of such a cell's parameters, if the block has its shape functions.
std::optional<Point> middleOfHigherOrder(const Data& block, Id cell);

/// The cells of one dimension of a block, with those of higher order divided into straight ones.
struct StraightenedBlock {
  /// `cellCount` is that of the higher order in all blocks, which must agree on how finely to
  /// divide. The values at the block's points may be null.
  StraightenedBlock(const Data& block, int dimension, double cellCount,
                    const std::vector<double>* pointValues, const Execution& execution);

  Data mesh;
  /// For each of its cells, the block's cell that it is a part of. They never fall.
  std::vector<Id> parents;
  /// For each of its points.
  std::vector<double> values;
};

} // namespace powercells
