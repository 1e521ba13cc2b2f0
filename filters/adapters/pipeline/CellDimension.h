#pragma once

#include <vtkType.h>

class vtkDataSet;

namespace powercells {

/// The highest dimension of any of a data set's cells; 0 if it has none.
int cellDimensionOf(vtkDataSet* data);

int dimensionOfType(int cellType);

/// Whether a cell is neither hidden nor the ghost of another block's.
bool cellCounts(vtkDataSet* data, vtkIdType cell);

} // namespace powercells
