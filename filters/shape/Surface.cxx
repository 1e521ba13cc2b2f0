#include "shape/Surface.h"

#include "geometry/Clipping.h"
#include "geometry/Ridges.h"
#include "geometry/Welding.h"

namespace powercells {

Surface::Surface(const ValuedMesh<3, 3>& mesh, const Execution& execution)
    : tree_(mesh, execution), slopes_(mesh.size()) {
  for (int facet = 0; facet < mesh.size(); ++facet) {
    const Facet<3> at = mesh.cornersOf(facet);
    const auto [a, b, c] = mesh.values[facet];
    const Vector<3> area = areaVectorOf(at);
    const Vector<3> gradient = area.cross((c - a) * (at[1] - at[0]) - (b - a) * (at[2] - at[0])) /
                               (2 * area.squaredNorm());
    slopes_[facet] = {gradient.allFinite() ? gradient : Vector<3>::Zero(), a, std::max({a, b, c})};
    isEven_ = isEven_ && a == 1 && b == 1 && c == 1;
  }
}

ValuedMesh<3, 3> partInside(const ValuedMesh<3, 3>& mesh, const std::vector<Wall<3>>& walls,
                            const Execution& execution) {
  const Surface whole(mesh, execution);
  ValuedMesh<3, 3> part;
  ClippedSimplex<3, 3> polygon;
  for (int facet = 0; facet < mesh.size(); ++facet) {
    execution.checkpoint();
    polygon.reset(mesh.cornersOf(facet));
    for (auto wall = walls.begin(); wall != walls.end() && !polygon.isEmpty(); ++wall) {
      polygon.clip(*wall);
    }
    polygon.forEachSimplex([&](const Facet<3>& corners) {
      const int first = count(part.points);
      part.points.insert(part.points.end(), corners.begin(), corners.end());
      part.simplices.push_back({first, first + 1, first + 2});
      part.values.push_back({whole.densityAt(facet, corners[0]), whole.densityAt(facet, corners[1]),
                             whole.densityAt(facet, corners[2])});
    });
  }
  part.renumber(mergeEqualPoints(part.points));
  return part;
}

} // namespace powercells
