#pragma once

#include "lifting/Sites.h"
#include "support/Execution.h"

#include <vector>

namespace powercells {

/// The indices of the points along a Hilbert curve, which adapts to clusters of any size.
template <int D>
std::vector<int> spatialOrder(const std::vector<WeightedPoint<D>>& points,
                              const Execution& execution);

} // namespace powercells
