#pragma once

#include "medium/OutputMedium.h"
#include "medium/Tessellation.h"
#include "settings/Request.h"

namespace powercells {

/// The generators of a diagram, with those of the fixed seeds that have no cell in it. It has no
/// mesh. Nothing if all have one.
template <int D>
std::optional<Tessellation<D>> withIdleSeeds(const Tessellation<D>& diagram,
                                             const Generators<D>& fixed, const Ranks& ranks);

/// Warns of the fixed seeds that serve no mass, in a state that has them all.
template <int D>
void warnOfIdleSeeds(const State<D>& state, const OutputMedium<D>& medium, Warnings& warnings);

} // namespace powercells
