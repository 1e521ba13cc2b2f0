#pragma once

#include "medium/Medium.h"
#include "travel/PixelMasses.h"

namespace powercells {

/// Exchanges generators for new places, by true travel times. One march from a place, as far as it
/// would come second, tells what it saves and which generator is then missed least (Whitaker 1983).
State<2> swappedOn(const Terrain& terrain, const PixelMasses& masses, const State<2>& state,
                   const SwapRules<2>& rules, const Random& random, const Execution& execution);

} // namespace powercells
