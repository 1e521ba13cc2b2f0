#pragma once

#include "geometry/SimplexMesh.h"
#include "support/Execution.h"

#include <optional>

// Longitudes that differ by whole turns are one place.

namespace powercells {

/// The same longitude, at most half a turn from the middle.
inline double turnedTowards(double middle, double longitude) {
  return std::abs(longitude - middle) > 180
             ? longitude - 360 * std::round((longitude - middle) / 360)
             : longitude;
}

/// Finds where data that is written on both sides of the antimeridian lies.
class LongitudeSurvey {
public:
  /// For a point, or for a line that must stay whole.
  void add(double west, double east);
  /// The middle of the narrowest range that holds the data of all processes. Nothing unless that is
  /// clearly narrower than the range in which it is written.
  std::optional<double> betterMiddle(const Ranks& ranks) const;

private:
  /// For each degree east of 0.
  std::vector<double> uses_ = std::vector<double>(360);
  double west_ = infinity;
  double east_ = -infinity;
};

/// Makes a closed line continuous, if it has been stitched across the antimeridian.
void unstitch(std::vector<Vector<3>>& ring);

/// Splits a segment at each antimeridian, and brings the parts between −180 and 180.
std::vector<Facet<2>> partsOnTheMap(const Facet<2>& segment);

/// The same for the boundary of a region, which is closed again along the sides of the map. If it
/// goes round a pole, it holds that one.
Facets<2> boundaryOnTheMap(const std::vector<Facet<2>>& boundary, double latitudeOfPole);

} // namespace powercells
