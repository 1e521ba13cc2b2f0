#include "adapters/pipeline/ImageSteps.h"

#include <vtkImageData.h>
#include <vtkMatrix3x3.h>

namespace powercells {

Point spacingOf(vtkImageData* image) {
  Point spacing(image->GetSpacing());
  for (int axis = 0; axis < 3; ++axis) {
    if (image->GetDimensions()[axis] == 1 && !std::isfinite(spacing[axis])) {
      spacing[axis] = 1;
    }
  }
  return spacing;
}

Eigen::Matrix3d directionsOf(vtkImageData* image) {
  return Eigen::Matrix3d(image->GetDirectionMatrix()->GetData()).transpose();
}

Eigen::Matrix3d stepsOf(vtkImageData* image) {
  return directionsOf(image) * spacingOf(image).asDiagonal();
}

} // namespace powercells
