#include "adapters/input/values/ImageMask.h"

#include <vtkImageData.h>
#include <vtkUnsignedCharArray.h>

namespace powercells {

ImageMask::ImageMask(vtkImageData* image)
    : points_(image), cells_(flagsOf(image->GetCellGhostArray(), image->GetNumberOfCells())),
      size_(image->GetDimensions()), cellCount_(image->GetNumberOfCells()) {}

bool ImageMask::hidesACornerOf(vtkIdType cell) const {
  bool hides = false;
  for (int corner = 0; corner < 8 && points_.mayHide(); ++corner) {
    vtkIdType point = 0;
    vtkIdType stride = 1;
    vtkIdType rest = cell;
    for (int axis = 0; axis < 3; stride *= size_[axis++]) {
      const int voxels = std::max(size_[axis] - 1, 1);
      point += stride * std::min<vtkIdType>(rest % voxels + (corner >> axis & 1), size_[axis] - 1);
      rest /= voxels;
    }
    hides = hides || hidesPoint(point);
  }
  return hides;
}

bool ImageMask::hidesAnyVoxel() const {
  for (vtkIdType point = 0; points_.mayHide() && point < size_.cast<vtkIdType>().prod(); ++point) {
    if (hidesPoint(point)) {
      return true;
    }
  }
  return hidesCellsAlone();
}

bool ImageMask::hidesCellsAlone() const {
  for (vtkIdType cell = 0; cells_ != nullptr && cell < cellCount_; ++cell) {
    if (hidesCell(cell) && !hidesACornerOf(cell)) {
      return true;
    }
  }
  return false;
}

} // namespace powercells
