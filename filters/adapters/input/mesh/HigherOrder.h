#pragma once

#include "support/Execution.h"

#include <vtkSmartPointer.h>
#include <vtkUnstructuredGrid.h>

namespace powercells {

/// Of quadratic, Lagrange and Bézier cells. It is 0 where their corners tell their shape and
/// values.
double higherOrderCellCountOf(vtkDataSet* block, bool hasPointValues);

/// The cells of one dimension of a block, with those of higher order divided into straight ones.
struct StraightenedBlock {
  /// `cellCount` is that of the higher order in all blocks, which must agree on how finely to
  /// divide. The values at the block's points may be null.
  StraightenedBlock(vtkDataSet* block, int dimension, double cellCount,
                    const std::vector<double>* pointValues, const Execution& execution);

  vtkSmartPointer<vtkUnstructuredGrid> grid;
  /// For each of its cells, the block's cell that it is a part of. They never fall.
  std::vector<vtkIdType> parents;
  /// For each of its points.
  std::vector<double> values;
};

} // namespace powercells
