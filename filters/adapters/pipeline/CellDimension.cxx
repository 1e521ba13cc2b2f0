#include "adapters/pipeline/CellDimension.h"

#include <vtkCellTypes.h>
#include <vtkDataSet.h>

#include <algorithm>

namespace powercells {

int cellDimensionOf(vtkDataSet* data) {
  int dimension = 0;
  for (vtkIdType cell = 0, last = -1; cell < data->GetNumberOfCells() && dimension < 3; ++cell) {
    if (const int type = data->GetCellType(cell); type != last) {
      dimension = std::max(dimension, vtkCellTypes::GetDimension(type));
      last = type;
    }
  }
  return dimension;
}

} // namespace powercells
