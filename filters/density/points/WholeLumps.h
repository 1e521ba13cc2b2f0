#pragma once

#include "density/points/Reassignment.h"

namespace powercells {

/// Offsets a little way from those of a solved reassignment, with which no lump lies on a border
/// and the cells come near their ranges. Where lumps are alike, each cell misses by less than one.
Eigen::VectorXd offsetsForWholeLumps(const Reassignment& solved, const MassRanges& ranges);

/// Ranges that a whole number of equal lumps can meet, as near to these as possible.
MassRanges inWholeUnits(const MassRanges& ranges, double unit, double total);

} // namespace powercells
