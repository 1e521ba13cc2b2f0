#pragma once

#include "geometry/Loops.h"
#include "geometry/SimplexMesh.h"
#include "geometry/planar/Rings.h"

namespace powercells {

using Triangle = std::array<int, 3>;

/// Removes the edges that have no length, and those that another runs back along.
void cancelOpposites(std::vector<Edge>& edges);

/// Whether a few edges in space make one loop that turns left at each corner. The loop is then what
/// PlanarRegion::convexPieces would give, in much more time.
bool chainIntoConvexLoop(const std::vector<Edge>& edges, const std::vector<Vector<3>>& points,
                         std::vector<int>& loop);

/// The part of a plane that lies to the left of some edges. It may have holes and islands.
///
/// As many edges must leave each point as reach it. Then the pieces have just those edges as their
/// boundary, even if rounding has made some cross. A point nearer to a line than the tolerance is
/// on it.
class PlanarRegion {
public:
  PlanarRegion(std::vector<Edge> edges, const std::vector<Vector<2>>& points, double tolerance);
  /// In space, as seen from where the region's area points.
  PlanarRegion(std::vector<Edge> edges, const std::vector<Vector<3>>& points, double tolerance);

  std::vector<Triangle> triangles() const;
  Loops convexPieces() const;
  /// Polygons whose first corner sees all the others, which is how VTK draws any.
  Loops fans() const;
  /// Its connected parts, the largest first.
  std::vector<Rings> polygons() const;

private:
  /// Keeps the edges, with the points numbered afresh.
  void adopt(std::vector<Edge> edges);
  void traceLoops();
  std::vector<Triangle> ownTriangles() const;
  Loops withTheirIds(const Loops& loops) const;

  double tolerance_;
  std::vector<int> ids_;
  std::vector<Vector<2>> places_;
  std::vector<Edge> edges_;
  std::vector<std::vector<int>> loops_;
};

} // namespace powercells
