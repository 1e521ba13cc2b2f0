#include "shape/mending/Holes.h"

#include "geometry/BoxTree.h"
#include "geometry/Ridges.h"
#include "geometry/planar/PlanarRegion.h"

#include <map>

namespace powercells {
namespace {

/// Each point must have an even number of the edges. No loop has a point twice.
std::vector<std::vector<Edge>> loopsAmong(const std::vector<Edge>& edges) {
  std::multimap<int, int> ways;
  for (const auto& [a, b] : edges) {
    ways.insert({{a, b}, {b, a}});
  }
  std::vector<std::vector<Edge>> loops;
  std::vector<int> path;
  std::map<int, int> placeInPath;
  while (!ways.empty()) {
    if (path.size() < 2) {
      path = {ways.begin()->first};
      placeInPath = {{path[0], 0}};
    }
    const auto way = ways.lower_bound(path.back());
    const int next = way->second;
    ways.erase(way);
    ways.erase(std::find(ways.lower_bound(next), ways.end(),
                         std::pair<const int, int>(next, path.back())));
    const auto [known, isNew] = placeInPath.emplace(next, count(path));
    if (isNew) {
      path.push_back(next);
      continue;
    }
    std::vector<Edge>& loop = loops.emplace_back(1, Edge{path.back(), next});
    for (const int start = known->second; count(path) > start + 1; path.pop_back()) {
      loop.push_back({path[path.size() - 2], path.back()});
      placeInPath.erase(path.back());
    }
  }
  return loops;
}

std::vector<std::vector<Triangle>> capsFor(const Soup<3>& soup, double tolerance,
                                           const Execution& execution) {
  std::vector<std::vector<Triangle>> caps;
  for (const std::vector<Edge>& loop : loopsAmong(Ridges<3>(soup).open())) {
    execution.checkpoint();
    caps.push_back(PlanarRegion(loop, soup.points, tolerance).triangles());
  }
  return caps;
}

std::vector<std::vector<Edge>> capsFor(const Soup<2>& soup, double /*tolerance*/,
                                       const Execution& execution) {
  const std::vector<Edge> ends = Ridges<2>(soup).open();
  const auto placeOf = [&](int k) { return soup.points[ends[k][0]]; };
  const BoxTree<2> tree(
      count(ends), [&](int k) { return Box<2>(placeOf(k)); }, execution);
  std::vector<bool> isJoined(ends.size());
  std::vector<std::vector<Edge>> caps;
  for (int k = 0; k < count(ends); ++k) {
    if (isJoined[k]) {
      continue;
    }
    isJoined[k] = true;
    double least = infinity;
    int nearest = k;
    tree.forEachWithin(placeOf(k), least, [&](int other) {
      if (const double squared = (placeOf(other) - placeOf(k)).squaredNorm();
          !isJoined[other] && squared < least) {
        least = squared;
        nearest = other;
      }
    });
    isJoined[nearest] = true;
    caps.emplace_back(1, Edge{ends[k][0], ends[nearest][0]});
  }
  return caps;
}

} // namespace

template <int D>
Tally capHoles(Soup<D>& soup, double tolerance, const Execution& execution) {
  Tally tally;
  for (const auto& cap : capsFor(soup, tolerance, execution)) {
    ++tally.count;
    for (const auto& corners : cap) {
      soup.add(corners, -1);
      tally.size += measureOf<D, D>(soup.cornersOf(soup.size() - 1));
    }
  }
  if (tally.count > 0) {
    soup.cancelPairs();
  }
  return tally;
}

POWERCELLS_INSTANTIATE(capHoles);

} // namespace powercells
