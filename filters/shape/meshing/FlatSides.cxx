#include "shape/meshing/FlatSides.h"

#include "geometry/Ridges.h"

namespace powercells {

std::vector<int> flatSidesOf(const Facets<3>& boundary, double tolerance) {
  std::vector<std::array<int, 3>> neighbours(boundary.size(), {-1, -1, -1});
  Ridges<3>(boundary).forEach([&](const RidgeUse* uses, int useCount) {
    for (int k = 0; useCount == 2 && k < 2; ++k) {
      neighbours[uses[k].facet][uses[k].opposite] = uses[1 - k].facet;
    }
  });
  // The largest triangle of a side has its most accurate plane.
  std::vector<std::pair<double, int>> bySize(boundary.size());
  for (int facet = 0; facet < boundary.size(); ++facet) {
    bySize[facet] = {-areaVectorOf(boundary.cornersOf(facet)).norm(), facet};
  }
  std::sort(bySize.begin(), bySize.end());
  std::vector<int> sides(boundary.size(), -1);
  std::vector<int> waiting;
  for (const auto& [size, first] : bySize) {
    const Vector<3> origin = boundary.cornersOf(first)[0];
    const Vector<3> normal = areaVectorOf(boundary.cornersOf(first)).normalized();
    const auto isInPlane = [&](const Vector<3>& corner) {
      return std::abs(normal.dot(corner - origin)) <= tolerance;
    };
    for (waiting.assign(1, first); !waiting.empty();) {
      const int facet = waiting.back();
      waiting.pop_back();
      if (facet < 0 || sides[facet] >= 0) {
        continue;
      }
      if (const Facet<3> corners = boundary.cornersOf(facet);
          facet == first || (size < 0 && std::all_of(corners.begin(), corners.end(), isInPlane))) {
        sides[facet] = first;
        waiting.insert(waiting.end(), neighbours[facet].begin(), neighbours[facet].end());
      }
    }
  }
  return sides;
}

} // namespace powercells
