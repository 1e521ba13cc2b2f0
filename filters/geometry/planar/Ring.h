#pragma once

#include "geometry/planar/Plane.h"

#include <vector>

namespace powercells {

/// A closed loop through points of a plane.
struct Ring {
  std::vector<int> points;
  /// Negative for a hole.
  double twiceTheArea = 0;
  Box<2> bounds;

  Ring(std::vector<int> corners, const Plane& plane) : points(std::move(corners)) {
    for (int k = 0; k < count(points); ++k) {
      twiceTheArea += plane.twiceTheArea(points[0], points[k], at(k + 1));
      bounds.extend(plane.places[points[k]]);
    }
  }

  int at(int k) const { return points[(k + points.size()) % points.size()]; }

  bool surrounds(const Vector<2>& place, const Plane& plane) const {
    if (!bounds.contains(place)) {
      return false;
    }
    bool isInside = false;
    for (int k = 0; k < count(points); ++k) {
      const Vector<2> from = plane.places[at(k)] - place;
      const Vector<2> to = plane.places[at(k + 1)] - place;
      isInside ^= (from.y() > 0) != (to.y() > 0) && (crossOf(from, to) > 0) == (to.y() > 0);
    }
    return isInside;
  }
};

} // namespace powercells
