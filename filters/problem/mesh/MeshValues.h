#pragma once

#include "settings/Request.h"
#include "support/Execution.h"

namespace powercells {

/// The density that the arrays of some blocks give.
struct MeshValues {
  /// Without a name in the settings, it takes the active scalars. Throws InputError if the array
  /// asked for cannot serve.
  MeshValues(const std::vector<const Data*>& blocks, const DensitySettings& settings,
             Warnings& warnings, const Execution& execution);
  MeshValues() = default;

  /// Whether there is an array. Otherwise the density is 1.
  bool exist() const { return !title.empty(); }

  /// How messages refer to it.
  std::string title;
  bool arePointData = false;
  /// Each is the mass of its cell.
  /// Those are spread over areas on the globe.
  bool isGeographic = false;
  bool areTotals = false;
  /// For each block, a number for each point or cell.
  std::vector<std::vector<double>> samples;
};

} // namespace powercells
