#pragma once

#include "support/Execution.h"
#include "support/Vector.h"

#include <vector>

namespace powercells {

template <int D>
using PositionOf = std::function<Vector<D>(int index)>;

/// The indices of the points along a Hilbert curve, which adapts to clusters of any size.
template <int D>
std::vector<int> spatialOrder(int pointCount, const PositionOf<D>& positionOf,
                              const Execution& execution);

} // namespace powercells
