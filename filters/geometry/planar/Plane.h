#pragma once

#include "geometry/SimplexMesh.h"

namespace powercells {

/// Numbered points of a plane. Three that are within the tolerance of a line go straight.
struct Plane {
  const std::vector<Vector<2>>& places;
  double tolerance;

  double twiceTheArea(int a, int b, int c) const {
    return crossOf(places[b] - places[a], places[c] - places[a]);
  }

  bool turnsLeft(int a, int b, int c) const {
    const double longest =
        std::max({(places[b] - places[a]).lpNorm<1>(), (places[c] - places[b]).lpNorm<1>(),
                  (places[a] - places[c]).lpNorm<1>()});
    return twiceTheArea(a, b, c) > tolerance * longest;
  }

  bool turnsRight(int a, int b, int c) const { return turnsLeft(c, b, a); }
};

} // namespace powercells
