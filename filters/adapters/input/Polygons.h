#pragma once

#include "adapters/input/Cloud.h"

namespace powercells {

/// Whether all its cells are closed lines, as the polygons of a map are read.
bool holdsPolygons(vtkDataSet* block);

/// A point at the centroid of each polygon, with its attributes. A ring that follows another and
/// lies within it is a hole. If the block is one feature, all its polygons make one point.
Cloud centroidsOfPolygons(vtkDataSet* block, bool isOneFeature, bool isInDegrees);

} // namespace powercells
