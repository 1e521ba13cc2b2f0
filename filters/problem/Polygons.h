#pragma once

#include "problem/Cloud.h"

namespace powercells {

/// Whether all its cells are closed lines, as the polygons of a map are read.
bool holdsPolygons(const Data& block);

/// A point at the centroid of each polygon, with its attributes. A ring that follows another and
/// lies within it is a hole. If the block is one feature, all its polygons make one point.
Cloud centroidsOfPolygons(const Data& block, bool isOneFeature, bool isInDegrees);

} // namespace powercells
