#pragma once

class vtkDataSet;

namespace powercells {

/// The highest dimension of any of a data set's cells; 0 if it has none.
int cellDimensionOf(vtkDataSet* data);

} // namespace powercells
