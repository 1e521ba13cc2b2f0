#pragma once

#include "lifting/predicates/Predicates.h"

#include <array>

namespace powercells {

/// The point of equal power to the points of a simplex that lies on all its walls. However thin the
/// simplex, each coordinate is right to about `accuracy`, or to its last place if that is coarser.
/// On a wall across an axis, that coordinate is exact.
template <int D>
Vector<D> dualVertex(const Sites<D>& sites, const std::array<int, D + 1>& simplex, double accuracy);

} // namespace powercells
