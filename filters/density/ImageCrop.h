#pragma once

#include "density/Image.h"

namespace powercells {

/// An image that agrees with the given one inside a convex cell, and holds little else: it covers
/// just the cell's bounds, with voxels subdivided until they are no larger, and samples that do not
/// reach into the cell are 0. The bounds must overlap the image.
template <int D>
Image<D> cropToCell(const Image<D>& image, const Box<D>& bounds, const std::vector<Wall<D>>& faces);

} // namespace powercells
