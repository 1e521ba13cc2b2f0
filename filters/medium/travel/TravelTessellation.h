#pragma once

#include "medium/OutputMedium.h"
#include "medium/Tessellation.h"
#include "medium/travel/TravelFinder.h"

namespace powercells {

/// For a medium whose finder and masses these are.
Tessellation<2> tessellateWith(TravelFinder& finder, const PixelMasses& masses,
                               const OutputMedium<2>& medium, State<2> state, OutputType type,
                               const Execution& execution);

} // namespace powercells
