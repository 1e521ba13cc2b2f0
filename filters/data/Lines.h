#pragma once

#include "data/Frame.h"

#include <array>
#include <vector>

namespace powercells {

using Polyline = std::vector<Point>;

/// The 1D cells of a data set, without its ghosts.
std::vector<Polyline> linesOf(const Data& data);

/// Their segments that have a length, each once, in any direction.
std::vector<std::array<Point, 2>> distinctSegmentsOf(const std::vector<Polyline>& lines);

/// Whether there are lines and none has a loose end, as with the polygons of a map.
bool areClosed(const std::vector<Polyline>& lines);

} // namespace powercells
