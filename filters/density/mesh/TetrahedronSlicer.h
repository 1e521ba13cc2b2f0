#pragma once

#include "diagram/Moments.h"
#include "support/Lanes.h"
#include "support/Span.h"

namespace powercells {

constexpr int mostSlicingWalls = 8;

struct Slice {
  Moments<3> moments;
  double volume;
};

/// What a few walls leave of a tetrahedron of this volume. The density is linear on it, and each
/// corner has its place and then its value. A wall has its normal and then its offset.
///
/// Each wall leaves up to three tetrahedra of
/// one, whose volumes are products of shares of its edges. That needs no faces, but would make too
/// many for more walls.
Slice sliceOf(const std::array<Lanes, 4>& corners, double volume, Span<const Lanes> walls);

} // namespace powercells
