#include "geometry/planar/Rings.h"

#include "geometry/planar/Ring.h"

#include <algorithm>

namespace powercells {
namespace {

/// A loop that comes back to a point has gone round a hole that touches it there.
std::vector<Ring> simpleRingsOf(const std::vector<std::vector<int>>& loops, const Plane& plane) {
  std::vector<Ring> rings;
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
  std::vector<Ring> rings = simpleRingsOf(loops, plane);
  std::stable_sort(rings.begin(), rings.end(),
                   [](const Ring& a, const Ring& b) { return a.twiceTheArea > b.twiceTheArea; });
  std::vector<Rings> polygons;
  for (const Ring& ring : rings) {
    if (ring.twiceTheArea > 0) {
      polygons.push_back({ring.points});
      continue;
    }
    // A corner of a hole may lie on its shell, but not the middle of an edge.
    const Vector<2> place = (plane.places[ring.points[0]] + plane.places[ring.points.back()]) / 2;
    for (int shell = count(polygons) - 1; ring.twiceTheArea < 0 && shell >= 0; --shell) {
      if (rings[shell].twiceTheArea > -ring.twiceTheArea && rings[shell].surrounds(place, plane)) {
        polygons[shell].push_back(ring.points);
        break;
      }
    }
  }
  return polygons;
}

} // namespace powercells
