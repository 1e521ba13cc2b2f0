#pragma once

#include <vtkDataSetAttributes.h>

#include <Eigen/Core>

class vtkImageData;

namespace powercells {

/// Tells what an image hides: by its ghost arrays, and by the mask that resampling leaves.
class ImageMask {
public:
  explicit ImageMask(vtkImageData* image);

  bool hidesPoint(vtkIdType point) const {
    return (points_ != nullptr && (points_[point] & vtkDataSetAttributes::HIDDENPOINT) != 0) ||
           (isValid_ != nullptr && isValid_[point] == 0);
  }

  bool hidesVoxel(vtkIdType cell) const { return hidesCell(cell) || hidesACornerOf(cell); }
  bool hidesAnyVoxel() const;

  /// Whether some voxel is hidden though none of its corners is, which point data cannot show.
  bool hidesCellsAlone() const;

private:
  bool hidesCell(vtkIdType cell) const {
    return cells_ != nullptr && (cells_[cell] & vtkDataSetAttributes::HIDDENCELL) != 0;
  }

  bool hidesACornerOf(vtkIdType cell) const;
  bool mayHidePoints() const { return points_ != nullptr || isValid_ != nullptr; }

  /// Each may be null.
  const unsigned char* points_;
  const unsigned char* cells_;
  const unsigned char* isValid_;
  Eigen::Vector3i size_;
  vtkIdType cellCount_;
};

} // namespace powercells
