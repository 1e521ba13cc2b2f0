#include "shape/meshing/Inset.h"

#include "geometry/Ridges.h"
#include "support/DisjointSets.h"

namespace powercells {
namespace {

/// Groups the facets' corners, as D × facet + corner, that are one point of one part.
template <int D>
DisjointSets cornersThatMeet(const Facets<D>& facets) {
  DisjointSets corners(std::size_t{D} * facets.simplices.size());
  const auto join = [&](const RidgeUse& a, const RidgeUse& b) {
    const auto cornerOf = [&](int facet, int point) {
      const auto& own = facets.simplices[facet];
      return D * facet + static_cast<int>(std::find(own.begin(), own.end(), point) - own.begin());
    };
    for (const int point : a.points) {
      corners.join(cornerOf(a.facet, point), cornerOf(b.facet, point));
    }
  };
  Ridges<D>(facets).forEach([&](const RidgeUse* uses, int useCount) {
    if (useCount == 2) {
      join(uses[0], uses[1]);
      return;
    }
    const std::vector<RidgeUse> sorted = inTurn<D>(uses, useCount, facets);
    const bool alternates =
        std::adjacent_find(sorted.begin(), sorted.end(), [](const RidgeUse& a, const RidgeUse& b) {
          return a.isForward == b.isForward;
        }) == sorted.end();
    for (int k = 0; k < useCount; ++k) {
      if (sorted[k].isForward || !alternates) {
        join(sorted[k], sorted[(k + 1) % useCount]);
      }
    }
  });
  return corners;
}

/// A step that goes behind each of some planes by about 1, or else 0.
template <int D>
Vector<D> stepBehind(const std::vector<Vector<D>>& normals) {
  Vector<D> step = Vector<D>::Zero();
  for (int round = 0; round < 20 && step.norm() < 4; ++round) {
    const auto worst = std::max_element(
        normals.begin(), normals.end(),
        [&](const Vector<D>& a, const Vector<D>& b) { return a.dot(step) < b.dot(step); });
    if (worst == normals.end() || worst->dot(step) < -0.5) {
      return step;
    }
    step -= (1 + worst->dot(step)) * *worst;
  }
  return Vector<D>::Zero();
}

} // namespace

template <int D>
Facets<D> insetOf(const Facets<D>& boundary, double distance) {
  Facets<D> inset{{}, boundary.simplices};
  std::vector<Vector<D>> normals;
  for (const std::vector<int>& corners : cornersThatMeet(boundary).groups()) {
    normals.clear();
    for (const int corner : corners) {
      inset.simplices[corner / D][corner % D] = count(inset.points);
      const Facet<D> facet = boundary.cornersOf(corner / D);
      if (const Vector<D> area = areaVectorOf(facet);
          area.norm() > (D == 2 ? 0 : 1e-9 * (facet[1] - facet[0]).squaredNorm())) {
        normals.push_back(area.normalized());
      }
    }
    inset.points.push_back(boundary.points[boundary.simplices[corners[0] / D][corners[0] % D]] +
                           distance * stepBehind<D>(normals));
  }
  return inset;
}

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

template Facets<2> insetOf(const Facets<2>&, double);
template Facets<3> insetOf(const Facets<3>&, double);

} // namespace powercells
