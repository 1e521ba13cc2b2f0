#pragma once

#include "density/Image.h"
#include "geometry/SimplexMesh.h"

namespace powercells {

/// The boundary of the voxels that have mass, in the pieces of all processes, wound outward.
template <int D>
Facets<D> boundaryOfSupport(const Mosaic<D>& image, const Execution& execution);

} // namespace powercells
