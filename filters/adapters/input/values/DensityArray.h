#pragma once

#include "adapters/pipeline/Request.h"
#include "support/Ranks.h"

#include <optional>

class vtkDataArray;
class vtkDataSet;
class vtkLookupTable;

namespace powercells {

/// The array of a data set that gives the density.
struct DensityArray {
  vtkDataSet* data;
  /// Null for 1 in each voxel that is not hidden.
  vtkDataArray* values;
  bool isPointData;
  /// As in DensitySettings.
  int component = -1;

  /// Its palette, if it holds indices of colours. That of a map only shows its values.
  vtkLookupTable* palette = nullptr;

  /// How messages refer to it.
  std::string title() const;
  /// Those of a palette count for one that has it.
  int componentCount() const;
  bool holdsColours() const;
};

std::optional<DensityArray> activeScalarsOf(vtkDataSet* data);

/// The active scalars, or else the first array.
std::optional<DensityArray> defaultArrayOf(vtkDataSet* data);

/// Nothing if the density is 1. Throws InputError if the array asked for cannot serve.
std::optional<DensityArray> findDensityArray(vtkDataSet* data, const DensitySettings& settings);

/// The array that all blocks of all processes have.
struct ArrayChoice {
  bool isPointData;
  std::string title;
};

/// From that of each of this process's blocks. Throws InputError if they differ.
std::optional<ArrayChoice> choiceAmong(const std::vector<std::optional<DensityArray>>& arrays,
                                       const Ranks& ranks);

} // namespace powercells
