#include "geometry/planar/Bridges.h"

#include "geometry/planar/Ring.h"

#include <functional>

namespace powercells {
namespace {

/// Whether the way from a ring's corner to a point starts on the inside.
bool opensTowards(const Ring& ring, int k, int point, const Plane& plane) {
  const bool isLeftOfNext = plane.turnsLeft(ring.at(k), ring.at(k + 1), point);
  const bool isLeftOfLast = plane.turnsLeft(ring.at(k - 1), ring.at(k), point);
  return plane.turnsLeft(ring.at(k - 1), ring.at(k), ring.at(k + 1)) ? isLeftOfNext && isLeftOfLast
                                                                     : isLeftOfNext || isLeftOfLast;
}

bool blocks(const Ring& ring, int a, int b, const Plane& plane) {
  Box<2> reach(plane.places[a]);
  reach.extend(plane.places[b]);
  reach = Box<2>(reach.min().array() - plane.tolerance, reach.max().array() + plane.tolerance);
  const auto areOnOneSide = [&](int from, int to, int p, int q) {
    return (plane.turnsLeft(from, to, p) && plane.turnsLeft(from, to, q)) ||
           (plane.turnsRight(from, to, p) && plane.turnsRight(from, to, q));
  };
  for (int k = 0, c = ring.points.back(); k < count(ring.points); c = ring.points[k++]) {
    const int d = ring.points[k];
    if (reach.intersects(Box<2>(plane.places[c]).extend(plane.places[d])) && c != a && c != b &&
        d != a && d != b && !areOnOneSide(a, b, c, d) && !areOnOneSide(c, d, a, b)) {
      return true;
    }
  }
  return false;
}

/// From the hole's rightmost corner to the nearest that it sees on its right. The holes there have
/// been joined already.
void joinOn(const Ring& hole, Ring& outer, const Plane& plane) {
  const auto rightmost =
      std::max_element(hole.points.begin(), hole.points.end(), [&](int a, int b) {
        return comesFirst<2>(plane.places[a], plane.places[b]);
      });
  const Vector<2>& start = plane.places[*rightmost];
  std::vector<std::pair<double, int>> ends;
  for (int k = 0; k < count(outer.points); ++k) {
    if (const Vector<2>& place = plane.places[outer.points[k]]; !comesFirst<2>(place, start)) {
      ends.emplace_back((place - start).squaredNorm(), k);
    }
  }
  std::make_heap(ends.begin(), ends.end(), std::greater());
  int end = ends.empty() ? 0 : ends[0].second;
  for (; !ends.empty(); ends.pop_back()) {
    std::pop_heap(ends.begin(), ends.end(), std::greater());
    if (const int k = ends.back().second; opensTowards(outer, k, *rightmost, plane) &&
                                          !blocks(outer, *rightmost, outer.points[k], plane)) {
      end = k;
      break;
    }
  }
  std::vector<int> detour{outer.points[end]};
  detour.insert(detour.end(), rightmost, hole.points.end());
  detour.insert(detour.end(), hole.points.begin(), rightmost + 1);
  outer.points.insert(outer.points.begin() + end, detour.begin(), detour.end());
}

} // namespace

std::vector<std::vector<int>> bridged(const std::vector<std::vector<int>>& loops,
                                      const Plane& plane) {
  if (loops.size() < 2) {
    return loops;
  }
  std::vector<Ring> outers;
  std::vector<Ring> holes;
  for (const std::vector<int>& loop : loops) {
    Ring ring(loop, plane);
    (ring.twiceTheArea < 0 ? holes : outers).push_back(std::move(ring));
  }
  std::stable_sort(outers.begin(), outers.end(),
                   [](const Ring& a, const Ring& b) { return a.twiceTheArea < b.twiceTheArea; });
  const auto cornerOf = [&](const Ring& ring) {
    Vector<2> corner = plane.places[ring.points[0]];
    for (const int point : ring.points) {
      corner = std::max(corner, plane.places[point], comesFirst<2>);
    }
    return corner;
  };
  std::stable_sort(holes.begin(), holes.end(), [&](const Ring& a, const Ring& b) {
    return a.bounds.max().x() != b.bounds.max().x() ? a.bounds.max().x() > b.bounds.max().x()
                                                    : comesFirst<2>(cornerOf(b), cornerOf(a));
  });
  for (const Ring& hole : holes) {
    const Vector<2> sample = (plane.places[hole.at(0)] + plane.places[hole.at(1)]) / 2;
    const auto outer = std::find_if(outers.begin(), outers.end(), [&](const Ring& ring) {
      return ring.surrounds(sample, plane);
    });
    if (outer != outers.end()) {
      joinOn(hole, *outer, plane);
    } else {
      // A sliver that rounding has turned over. It surrounds no other hole.
      outers.push_back(hole);
      outers.back().bounds.setEmpty();
    }
  }
  std::vector<std::vector<int>> joined;
  joined.reserve(outers.size());
  for (Ring& outer : outers) {
    joined.push_back(std::move(outer.points));
  }
  return joined;
}

} // namespace powercells
