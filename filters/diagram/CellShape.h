#pragma once

#include "diagram/CellFaces.h"
#include "diagram/Moments.h"

namespace powercells {

/// The moments of density 1 over a cell, about its generator, in closed form. All are 0 for a cell
/// that is empty, or thinner than the domain's resolution.
template <int D>
Moments<D> shapeOf(const CellFaces<D>& faces);

} // namespace powercells
