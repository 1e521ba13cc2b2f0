#pragma once

#include "geometry/Clipping.h"
#include "geometry/Loops.h"

namespace powercells {

/// A convex polyhedron in floating point, for drawing. Its faces are wound outward.
struct Polyhedron {
  /// Within the unit sphere, with 8 · 4ⁿ triangles. No lattice has a plane through its corners.
  static Polyhedron geodesic(int subdivisions);

  /// Keeps what is behind a wall. Points that are lost stay in the list.
  void clip(const Wall<3>& wall);

  std::vector<Vector<3>> points;
  Loops faces;
};

} // namespace powercells
