#pragma once

#include "data/Cells.h"
#include "settings/Request.h"
#include "support/Ranks.h"

#include <optional>

namespace powercells {

/// The array of a data set that gives the density.
struct DensityArray {
  const Data* data;
  /// Null for 1 in each voxel that is not hidden.
  const Array* values;
  bool isPointData;
  /// As in DensitySettings.
  int component = -1;

  /// Whether it holds indices of colours. The palette of a map only shows its values.
  bool hasPalette = false;

  /// How messages refer to it.
  std::string title() const;
  /// Those of a palette count for one that has it.
  int componentCount() const;
  bool holdsColours() const;
};

std::optional<DensityArray> activeScalarsOf(const Data& data);

/// Nothing if the density is 1. Throws InputError if the array asked for cannot serve.
std::optional<DensityArray> findDensityArray(const Data& data, const DensitySettings& settings);

/// The array that all blocks of all processes have.
struct ArrayChoice {
  bool isPointData;
  std::string title;
};

/// From that of each of this process's blocks. Throws InputError if they differ.
std::optional<ArrayChoice> choiceAmong(const std::vector<std::optional<DensityArray>>& arrays,
                                       const Ranks& ranks);

} // namespace powercells
