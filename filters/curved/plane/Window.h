#pragma once

#include "geometry/SimplexMesh.h"
#include "shape/Solid.h"

#include <vector>

namespace powercells {

/// Anticlockwise.
std::vector<Facet<2>> sidesOf(const Box<2>& box);

/// The boundary of the part of a solid that lies within a box.
std::vector<Facet<2>> partWithin(const Box<2>& box, const Solid<2>& solid);

} // namespace powercells
