#pragma once

#include <vtkDataSetAttributes.h>
#include <vtkType.h>

class vtkDataSet;

namespace powercells {

/// The highest dimension of any of a data set's cells; 0 if it has none.
int cellDimensionOf(vtkDataSet* data);

int dimensionOfType(int cellType);

/// Tells which points a data set hides: by its ghost array, and by the mask that resampling leaves.
class PointMask {
public:
  explicit PointMask(vtkDataSet* data);

  bool mayHide() const { return ghosts_ != nullptr || isValid_ != nullptr; }
  bool hides(vtkIdType point) const {
    return (ghosts_ != nullptr && (ghosts_[point] & vtkDataSetAttributes::HIDDENPOINT) != 0) ||
           (isValid_ != nullptr && isValid_[point] == 0);
  }

private:
  /// Each may be null.
  const unsigned char* ghosts_;
  const unsigned char* isValid_;
};

/// The bytes of an array that has so many, or null.
const unsigned char* flagsOf(vtkDataArray* array, vtkIdType size);

/// In a ghost array, these mark a cell that is not shown, or that finer ones cover.
constexpr int flagsOfHiddenCells =
    vtkDataSetAttributes::HIDDENCELL | vtkDataSetAttributes::REFINEDCELL;

/// Whether a cell is neither hidden nor the ghost of another block's.
bool cellCounts(vtkDataSet* data, vtkIdType cell);

} // namespace powercells
