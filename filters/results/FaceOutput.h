#pragma once

#include "data/Frame.h"
#include "diagram/Domain.h"
#include "medium/Tessellation.h"

namespace powercells {

/// Gives the grid each face once, wound outward from its first cell. The diagram must have kept its
/// faces. Generator i has seedIds[i].
template <int D>
void writeFaces(const Tessellation<D>& diagram, const std::vector<SeedId>& seedIds,
                const Frame& frame, Data& grid, const Execution& execution);

/// Gives the faces their true areas and masses, which a stretched frame changes.
template <int D>
void measureFacesInTheWorld(Tessellation<D>& diagram, const Domain<D>& domain, const Frame& frame);

} // namespace powercells
