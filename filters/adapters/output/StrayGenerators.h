#pragma once

#include "adapters/pipeline/Request.h"
#include "medium/Medium.h"

namespace powercells {

/// Warns of the generators of a fit that lie outside their own cells. The state has been
/// tessellated.
template <int D>
void warnOfStrayGenerators(const Medium<D>& medium, const State<D>& state, Warnings& warnings,
                           const Execution& execution);

} // namespace powercells
