#pragma once

#include "adapters/pipeline/CellDimension.h"

#include <vtkDataSetAttributes.h>

#include <Eigen/Core>

class vtkImageData;

namespace powercells {

/// Tells what an image hides: by its ghost arrays, and by the mask that resampling leaves.
class ImageMask {
public:
  explicit ImageMask(vtkImageData* image);

  bool hidesPoint(vtkIdType point) const { return points_.hides(point); }
  bool hidesCell(vtkIdType cell) const {
    return cells_ != nullptr && (cells_[cell] & flagsOfHiddenCells) != 0;
  }

  bool hidesVoxel(vtkIdType cell) const { return hidesCell(cell) || hidesACornerOf(cell); }
  bool hidesAnyVoxel() const;

  /// Whether some voxel is hidden though none of its corners is, which point data cannot show.
  bool hidesCellsAlone() const;

private:
  bool hidesACornerOf(vtkIdType cell) const;

  PointMask points_;
  /// May be null.
  const unsigned char* cells_;
  Eigen::Vector3i size_;
  vtkIdType cellCount_;
};

} // namespace powercells
