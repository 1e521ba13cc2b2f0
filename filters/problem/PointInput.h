#pragma once

#include "data/Frame.h"
#include "settings/Request.h"
#include "support/Execution.h"

namespace powercells {

/// The points or rows of the input, from all blocks and processes, where they carry the mass. The
/// active scalars of a data set stay so.
Cloud massPointsOf(const Request& request, Warnings& warnings, const Execution& execution);

/// A number for each of those points.
struct PointValues {
  /// Without a name in the settings, it takes the active scalars, or else 1. Throws InputError if
  /// the array asked for cannot serve.
  PointValues(const Data& cloud, const DensitySettings& settings, Warnings& warnings,
              const Execution& execution);

  std::vector<Point> points;
  std::vector<double> values;
  /// How messages refer to the array. Empty if there is none.
  std::string title;
};

} // namespace powercells
