#pragma once

#include "geometry/SimplexMesh.h"

namespace powercells {

/// All that two cells, or a cell and a flat side of the solid, have in common: in 2D as its edges,
/// and in 3D as those of its boundary. It is wound outward from the generator's cell.
struct Outline {
  int generator;
  /// The other generator, which is the higher, or −1.
  int beyond;
  /// The solid's flat side, or −1. In 2D all of its boundary is one.
  int side;
  std::vector<Edge> edges;
};

} // namespace powercells
