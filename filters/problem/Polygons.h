#pragma once

#include "data/Lines.h"
#include "problem/Cloud.h"

namespace powercells {

/// Whether all its cells are closed lines, as the polygons of a map are read.
bool holdsPolygons(const Data& block);

/// The rings that share their attributes.
struct MapFeature {
  /// The cell of the block.
  Id firstRing;
  std::vector<Polyline> rings{};
  std::vector<bool> areHoles{};
};

/// A ring that follows another and lies within it is a hole. In degrees, the rings of a feature are
/// brought together across the antimeridian.
std::vector<MapFeature> featuresOf(const Data& block, bool isOneFeature, bool isInDegrees);

/// A point at the centroid of each of those, with its attributes.
Cloud centroidsOfPolygons(const Data& block, bool isOneFeature, bool isInDegrees);

} // namespace powercells
