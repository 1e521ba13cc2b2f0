#include "geometry/planar/Rings.h"

#include <algorithm>

namespace powercells {
namespace {

struct SimpleRing {
  std::vector<int> points;
  /// Twice the area, with its sign.
  double area = 0;
  Box<2> bounds;

  SimpleRing(std::vector<int> corners, const Plane& plane) : points(std::move(corners)) {
    for (int k = 0; k < count(points); ++k) {
      area += plane.twiceTheArea(points[0], points[k], points[(k + 1) % points.size()]);
      bounds.extend(plane.places[points[k]]);
    }
  }

  bool surrounds(const Vector<2>& place, const Plane& plane) const {
    bool isInside = false;
    for (int k = 0; k < count(points) && bounds.contains(place); ++k) {
      const Vector<2> from = plane.places[points[k]] - place;
      const Vector<2> to = plane.places[points[(k + 1) % points.size()]] - place;
      isInside ^= (from.y() > 0) != (to.y() > 0) && (crossOf(from, to) > 0) == (to.y() > 0);
    }
    return isInside;
  }
};

/// A loop that comes back to a point has gone round a hole that touches it there.
std::vector<SimpleRing> simpleRingsOf(const std::vector<std::vector<int>>& loops,
                                      const Plane& plane) {
  std::vector<SimpleRing> rings;
  std::vector<bool> isOpen(plane.places.size());
  for (const std::vector<int>& loop : loops) {
    std::vector<int> open;
    for (int k = 0; k <= count(loop); ++k) {
      const int point = loop[k % loop.size()];
      if (isOpen[point]) {
        const auto start = std::find(open.rbegin(), open.rend(), point).base() - 1;
        std::for_each(start, open.end(), [&](int closed) { isOpen[closed] = false; });
        rings.emplace_back(std::vector(start, open.end()), plane);
        open.erase(start, open.end());
      }
      open.push_back(point);
      isOpen[point] = k < count(loop);
    }
  }
  return rings;
}

} // namespace

std::vector<Rings> shellsWithHoles(const std::vector<std::vector<int>>& loops, const Plane& plane) {
  std::vector<SimpleRing> rings = simpleRingsOf(loops, plane);
  std::stable_sort(rings.begin(), rings.end(),
                   [](const SimpleRing& a, const SimpleRing& b) { return a.area > b.area; });
  std::vector<Rings> polygons;
  for (const SimpleRing& ring : rings) {
    if (ring.area > 0) {
      polygons.push_back({ring.points});
      continue;
    }
    // A corner of a hole may lie on its shell, but not the middle of an edge.
    const Vector<2> place = (plane.places[ring.points[0]] + plane.places[ring.points.back()]) / 2;
    for (int shell = count(polygons) - 1; ring.area < 0 && shell >= 0; --shell) {
      if (rings[shell].area > -ring.area && rings[shell].surrounds(place, plane)) {
        polygons[shell].push_back(ring.points);
        break;
      }
    }
  }
  return polygons;
}

} // namespace powercells
