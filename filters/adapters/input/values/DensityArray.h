#pragma once

#include "adapters/pipeline/Request.h"

#include <optional>

class vtkDataArray;
class vtkDataSet;

namespace powercells {

/// The array of a data set that gives the density.
struct DensityArray {
  vtkDataSet* data;
  /// Null for 1 in each voxel that is not hidden.
  vtkDataArray* values;
  bool isPointData;

  /// How messages refer to it.
  std::string title() const;
};

std::optional<DensityArray> activeScalarsOf(vtkDataSet* data);

/// The active scalars, or else the first array.
std::optional<DensityArray> defaultArrayOf(vtkDataSet* data);

/// Nothing if the density is 1. Throws InputError if the array asked for cannot serve.
std::optional<DensityArray> findDensityArray(vtkDataSet* data, const DensitySettings& settings);

} // namespace powercells
