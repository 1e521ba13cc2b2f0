#pragma once

#include "medium/OutputMedium.h"

#include <memory>

namespace powercells {

struct CurveSettings {
  Metric metric;
  /// The relative error allowed in a cell's integrals.
  double tolerance;
  bool keepsGeneratorsInside = true;
};

/// The contents of a medium, divided by another distance than the squared one. They must be
/// uniform, an image, points or a flat mesh, in an upright box, a convex domain or a 2D shape.
template <int D>
std::unique_ptr<OutputMedium<D>> curvedMedium(std::shared_ptr<const OutputMedium<D>> flat,
                                              const CurveSettings& settings,
                                              const Execution& execution);

} // namespace powercells
