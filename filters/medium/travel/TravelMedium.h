#pragma once

#include "medium/OutputMedium.h"
#include "travel/Terrain.h"

namespace powercells {

/// The contents of a flat medium in 2D, divided by travel time over a terrain. Points must be split
/// if masses are to be fitted. Throws InputError if no mass lies on open ground.
std::unique_ptr<OutputMedium<2>> travelMedium(std::shared_ptr<const OutputMedium<2>> flat,
                                              Terrain terrain, bool splitsPoints,
                                              const Execution& execution);

} // namespace powercells
