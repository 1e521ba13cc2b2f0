#pragma once

#include "geometry/SimplexMesh.h"
#include "support/Execution.h"

namespace powercells {

/// A surface whose triangles each lie within one cell.
struct DividedSurface {
  Facets<3> facets;
  /// For each triangle.
  std::vector<int> cells;
};

struct Remeshed {
  /// Some points are unused.
  Facets<3> facets;
  /// For each point, a cell that holds it.
  std::vector<int> cells;
  /// The points that stand for no generator: all, and those on no border or sharp edge.
  int addedCount = 0;
  int smoothAddedCount = 0;
};

/// A mesh through the generators, which has the surface's topology, borders and sharp edges. It
/// puts each generator into its cell, and then collapses all other points that it can. Flips make
/// the rest the restricted Delaunay triangulation, wherever that is a good one.
Remeshed remeshed(DividedSurface surface, const std::vector<Vector<3>>& generators,
                  double featureAngle, const Execution& execution);

} // namespace powercells
