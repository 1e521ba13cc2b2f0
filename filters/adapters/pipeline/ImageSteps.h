#pragma once

#include "adapters/pipeline/Frame.h"

class vtkImageData;

namespace powercells {

/// The NetCDF reader gives an axis with one point the spacing NaN. It is 1 here.
Point spacingOf(vtkImageData* image);

/// The directions in which an image's indices rise, as columns.
Eigen::Matrix3d directionsOf(vtkImageData* image);

/// The steps from a point of an image to the next along each index, as columns.
Eigen::Matrix3d stepsOf(vtkImageData* image);

} // namespace powercells
