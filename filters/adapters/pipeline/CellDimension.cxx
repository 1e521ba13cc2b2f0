#include "adapters/pipeline/CellDimension.h"

#include <vtkDataSet.h>
#include <vtkDataSetAttributes.h>
#include <vtkUnsignedCharArray.h>

#if __has_include(<vtkCellTypeUtilities.h>)
#include <vtkCellTypeUtilities.h>
#else
#include <vtkCellTypes.h>
#include <vtkPointData.h>
/// Its name before VTK 9.6.
using vtkCellTypeUtilities = vtkCellTypes;
#endif

#include <algorithm>

namespace powercells {

int dimensionOfType(int cellType) {
  return vtkCellTypeUtilities::GetDimension(cellType);
}

int cellDimensionOf(vtkDataSet* data) {
  int dimension = 0;
  for (vtkIdType cell = 0, last = -1; cell < data->GetNumberOfCells() && dimension < 3; ++cell) {
    if (const int type = data->GetCellType(cell); type != last) {
      dimension = std::max(dimension, dimensionOfType(type));
      last = type;
    }
  }
  return dimension;
}

const unsigned char* flagsOf(vtkDataArray* array, vtkIdType size) {
  const bool areFlags = array != nullptr && array->GetNumberOfValues() == size &&
                        array->GetDataTypeSize() == 1 && array->HasStandardMemoryLayout();
  return areFlags ? static_cast<const unsigned char*>(array->GetVoidPointer(0)) : nullptr;
}

PointMask::PointMask(vtkDataSet* data)
    : ghosts_(flagsOf(data->GetPointGhostArray(), data->GetNumberOfPoints())),
      isValid_(flagsOf(data->GetPointData()->GetArray("vtkValidPointMask"),
                       data->GetNumberOfPoints())) {}

bool cellCounts(vtkDataSet* data, vtkIdType cell) {
  constexpr int leftOut = vtkDataSetAttributes::DUPLICATECELL | flagsOfHiddenCells;
  vtkUnsignedCharArray* ghosts = data->GetCellGhostArray();
  return ghosts == nullptr || cell >= ghosts->GetNumberOfValues() ||
         (ghosts->GetValue(cell) & leftOut) == 0;
}

} // namespace powercells
