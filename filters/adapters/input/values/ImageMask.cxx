#include "adapters/input/values/ImageMask.h"

#include <vtkImageData.h>
#include <vtkPointData.h>
#include <vtkUnsignedCharArray.h>

namespace powercells {
namespace {

const unsigned char* flagsOf(vtkDataArray* array, vtkIdType size) {
  const bool areFlags = array != nullptr && array->GetNumberOfValues() == size &&
                        array->GetDataTypeSize() == 1 && array->HasStandardMemoryLayout();
  return areFlags ? static_cast<const unsigned char*>(array->GetVoidPointer(0)) : nullptr;
}

} // namespace

ImageMask::ImageMask(vtkImageData* image)
    : points_(flagsOf(image->GetPointGhostArray(), image->GetNumberOfPoints())),
      cells_(flagsOf(image->GetCellGhostArray(), image->GetNumberOfCells())),
      isValid_(flagsOf(image->GetPointData()->GetArray("vtkValidPointMask"),
                       image->GetNumberOfPoints())),
      size_(image->GetDimensions()), cellCount_(image->GetNumberOfCells()) {}

bool ImageMask::hidesACornerOf(vtkIdType cell) const {
  bool hides = false;
  for (int corner = 0; corner < 8 && mayHidePoints(); ++corner) {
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
  for (vtkIdType point = 0; mayHidePoints() && point < size_.cast<vtkIdType>().prod(); ++point) {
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
