#pragma once

#include "adapters/Frame.h"
#include "adapters/Request.h"
#include "density/Image.h"
#include "support/Execution.h"

#include <optional>

class vtkDataArray;
class vtkImageData;

namespace powercells {

/// The array of an image that gives the density.
struct DensityArray {
  vtkImageData* image;
  vtkDataArray* values;
  bool isPointData;

  /// How messages refer to it.
  std::string title() const;
};

/// Nothing if the density is 1. Throws InputError if the array asked for cannot serve.
std::optional<DensityArray> findDensityArray(vtkDataSet* input, const DensitySettings& settings);

/// The density, in a frame that has the image's axes. Throws InputError for values it cannot have.
template <int D>
Image<D> readImage(const DensityArray& array, const DensitySettings& settings, const Frame& frame,
                   const Execution& execution);

} // namespace powercells
