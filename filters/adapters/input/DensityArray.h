#pragma once

#include "adapters/pipeline/Request.h"

#include <optional>

class vtkDataArray;
class vtkImageData;

namespace powercells {

/// The array of an image that gives the density.
struct DensityArray {
  vtkImageData* image;
  /// Null for 1 in each voxel that is not hidden.
  vtkDataArray* values;
  bool isPointData;

  /// How messages refer to it.
  std::string title() const;
};

/// Nothing if the density is 1. Throws InputError if the array asked for cannot serve.
std::optional<DensityArray> findDensityArray(vtkImageData* image, const DensitySettings& settings);

} // namespace powercells
