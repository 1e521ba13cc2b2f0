#pragma once

#include "curved/Sketch.h"
#include "travel/TravelDiagram.h"

namespace powercells {

/// The boundaries of the cells, within the domain's exact shape, with a side for each triangle that
/// they cross. The pixels must have been divided.
Sketch<2> sketchOf(const TravelDiagram& diagram, const Execution& execution);

} // namespace powercells
