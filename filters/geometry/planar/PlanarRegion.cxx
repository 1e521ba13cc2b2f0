#include "geometry/planar/PlanarRegion.h"

#include "geometry/planar/Bridges.h"
#include "geometry/planar/Ears.h"
#include "geometry/planar/Merging.h"

#include <cmath>
#include <optional>

namespace powercells {
namespace {

/// A corner from which a loop is a fan. Only a few are tried.
std::optional<int> apexOf(const std::vector<int>& loop, const Plane& plane) {
  const int size = count(loop);
  std::vector<int> candidates;
  for (int k = 0; k < size; ++k) {
    if (plane.turnsRight(loop[(k + size - 1) % size], loop[k], loop[(k + 1) % size])) {
      candidates.push_back(k);
    }
  }
  for (int k = 0; k < std::min(size, 16); ++k) {
    candidates.push_back(k * size / std::min(size, 16));
  }
  for (const int apex : candidates) {
    int k = 1;
    while (k + 1 < size &&
           !plane.turnsRight(loop[apex], loop[(apex + k) % size], loop[(apex + k + 1) % size])) {
      ++k;
    }
    if (k + 1 == size) {
      return apex;
    }
  }
  return std::nullopt;
}

} // namespace

void cancelOpposites(std::vector<Edge>& edges) {
  const auto keyOf = [](const Edge& edge) { return std::minmax(edge[0], edge[1]); };
  std::sort(edges.begin(), edges.end(),
            [&](const Edge& a, const Edge& b) { return keyOf(a) < keyOf(b); });
  int kept = 0;
  for (const Edge edge : edges) {
    if (kept > 0 && edges[kept - 1][0] == edge[1] && edges[kept - 1][1] == edge[0]) {
      --kept;
    } else if (edge[0] != edge[1]) {
      edges[kept++] = edge;
    }
  }
  edges.resize(kept);
}

bool chainIntoConvexLoop(const std::vector<Edge>& edges, const std::vector<Vector<3>>& points,
                         std::vector<int>& loop) {
  const int size = count(edges);
  if (size < 3 || size > 32) {
    return false;
  }
  loop.assign(1, (*std::min_element(edges.begin(), edges.end()))[0]);
  Vector<3> area = Vector<3>::Zero();
  for (int k = 0; k < size; ++k) {
    int next = -1;
    for (const auto& [from, to] : edges) {
      next = from == loop[k] ? to : next;
    }
    if (next < 0 || (next == loop[0]) != (k + 1 == size)) {
      return false;
    }
    loop.push_back(next);
    area += areaVectorOf(Facet<3>{points[loop[0]], points[loop[k]], points[next]});
  }
  loop.pop_back();
  int across = 0;
  area.cwiseAbs().maxCoeff(&across);
  const Loops::Loop ring{loop.data(), size};
  for (int k = 0; k < size; ++k) {
    const Facet<3> turn{points[ring[k]], points[ring.round(k + 1)], points[ring.round(k + 2)]};
    if (!(areaVectorOf(turn)[across] * area[across] > 0)) {
      return false;
    }
  }
  return true;
}

PlanarRegion::PlanarRegion(std::vector<Edge> edges, const std::vector<Vector<2>>& points,
                           double tolerance)
    : tolerance_(tolerance) {
  adopt(std::move(edges));
  for (const int id : ids_) {
    places_.push_back(points[id]);
  }
  traceLoops();
}

PlanarRegion::PlanarRegion(std::vector<Edge> edges, const std::vector<Vector<3>>& points,
                           double tolerance)
    : tolerance_(tolerance) {
  adopt(std::move(edges));
  Vector<3> area = Vector<3>::Zero();
  for (const auto& [from, to] : edges_) {
    area += areaVectorOf(Facet<3>{points[ids_[0]], points[ids_[from]], points[ids_[to]]});
  }
  int across = 0;
  area.cwiseAbs().maxCoeff(&across);
  for (const int id : ids_) {
    places_.emplace_back(points[id][(across + 1) % 3],
                         (area[across] < 0 ? -1 : 1) * points[id][(across + 2) % 3]);
  }
  traceLoops();
}

void PlanarRegion::adopt(std::vector<Edge> edges) {
  cancelOpposites(edges);
  std::sort(edges.begin(), edges.end());
  for (Edge& edge : edges) {
    if (ids_.empty() || ids_.back() != edge[0]) {
      ids_.push_back(edge[0]);
    }
    edge[0] = count(ids_) - 1;
  }
  for (Edge& edge : edges) {
    edge[1] = std::min(
        static_cast<int>(std::lower_bound(ids_.begin(), ids_.end(), edge[1]) - ids_.begin()),
        count(ids_) - 1);
  }
  edges_ = std::move(edges);
}

/// Where loops touch, each keeps to its own corner of the region.
void PlanarRegion::traceLoops() {
  std::vector<bool> isTaken(edges_.size());
  const auto nextAfter = [&](const Edge& last, int first) {
    const auto begin = std::lower_bound(edges_.begin(), edges_.end(), Edge{last[1], 0});
    const bool hasChoice = edges_.end() - begin > 1 && begin[1][0] == last[1];
    const Vector<2> back = places_[last[0]] - places_[last[1]];
    std::pair<double, int> best{infinity, first};
    for (int k = static_cast<int>(begin - edges_.begin());
         k < count(edges_) && edges_[k][0] == last[1]; ++k) {
      const Vector<2> on = places_[edges_[k][1]] - places_[last[1]];
      const double corner = hasChoice ? std::atan2(crossOf(back, on), -on.dot(back)) : 0;
      best = !isTaken[k] || k == first ? std::min(best, {corner, k}) : best;
    }
    return best.second;
  };
  for (int first = 0; first < count(edges_); ++first) {
    std::vector<int> loop;
    for (int k = first; !isTaken[k]; k = nextAfter(edges_[k], first)) {
      isTaken[k] = true;
      loop.push_back(edges_[k][0]);
    }
    if (loop.size() > 2) {
      loops_.push_back(std::move(loop));
    }
  }
}

std::vector<Triangle> PlanarRegion::ownTriangles() const {
  const Plane plane{places_, tolerance_};
  std::vector<Triangle> all;
  for (const std::vector<int>& loop : bridged(loops_, plane)) {
    clipEars(loop, plane, all);
  }
  return all;
}

Loops PlanarRegion::withTheirIds(const Loops& loops) const {
  Loops named;
  std::vector<int> loop;
  for (int k = 0; k < loops.size(); ++k) {
    loop.clear();
    for (const int point : loops[k]) {
      loop.push_back(ids_[point]);
    }
    named.add(loop);
  }
  return named;
}

std::vector<Triangle> PlanarRegion::triangles() const {
  std::vector<Triangle> all = ownTriangles();
  for (Triangle& triangle : all) {
    triangle = {ids_[triangle[0]], ids_[triangle[1]], ids_[triangle[2]]};
  }
  return all;
}

std::vector<Rings> PlanarRegion::polygons() const {
  std::vector<Rings> all = shellsWithHoles(loops_, {places_, tolerance_});
  for (Rings& rings : all) {
    for (std::vector<int>& ring : rings) {
      std::transform(ring.begin(), ring.end(), ring.begin(),
                     [&](int point) { return ids_[point]; });
    }
  }
  return all;
}

Loops PlanarRegion::convexPieces() const {
  const Plane plane{places_, tolerance_};
  bool isConvex = loops_.size() == 1 && edges_.size() == ids_.size();
  for (int k = 0; isConvex && k < count(loops_[0]); ++k) {
    const int size = count(loops_[0]);
    isConvex =
        !plane.turnsRight(loops_[0][k], loops_[0][(k + 1) % size], loops_[0][(k + 2) % size]);
  }
  Loops pieces;
  if (isConvex) {
    pieces.add(loops_[0]);
  }
  return withTheirIds(isConvex ? pieces : mergedIntoConvexPieces(ownTriangles(), plane));
}

Loops PlanarRegion::fans() const {
  const Plane plane{places_, tolerance_};
  Loops pieces;
  std::vector<Triangle> rest;
  for (std::vector<int> loop : bridged(loops_, plane)) {
    std::vector<int> sorted = loop;
    std::sort(sorted.begin(), sorted.end());
    const bool isSimple = std::adjacent_find(sorted.begin(), sorted.end()) == sorted.end();
    if (const std::optional<int> apex = isSimple ? apexOf(loop, plane) : std::nullopt) {
      std::rotate(loop.begin(), loop.begin() + *apex, loop.end());
      pieces.add(loop);
    } else {
      clipEars(loop, plane, rest);
    }
  }
  const Loops merged = mergedIntoFans(rest, plane);
  for (int k = 0; k < merged.size(); ++k) {
    pieces.add(merged[k]);
  }
  return withTheirIds(pieces);
}

} // namespace powercells
