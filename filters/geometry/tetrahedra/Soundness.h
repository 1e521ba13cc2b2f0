#pragma once

#include "geometry/SimplexMesh.h"

namespace powercells {

/// How far a tetrahedron's volume can be trusted.
struct Soundness {
  explicit Soundness(const Corners<3, 4>& corners);

  /// A volume that the usual formula cannot tell from 0 counts too.
  bool isThinnerThan(double height) const { return std::abs(determinant) <= height * base + error; }

  /// The corner with the shortest edges, from which rounding does least harm.
  int corner = 0;
  /// Six times the volume. Its sign is right.
  double determinant;
  /// How far off the usual formula may be, if it starts at that corner.
  double error;
  /// Twice the area of the largest face. The determinant is this times the least height.
  double base;
};

/// A quick test that most pass: of the least height, and of a volume far above its rounding.
bool isPlainlySound(const Corners<3, 4>& corners, double leastHeight);

/// A tetrahedron of the mesh with the same sign, but in the order that shows the usual formula its
/// volume best.
std::array<int, 4> inBestOrder(const SimplexMesh<3, 4>& mesh, int tetrahedron);

} // namespace powercells
