#include "geometry/Welding.h"

#include "geometry/BoxTree.h"
#include "support/DisjointSets.h"

namespace powercells {

template <int D>
std::vector<int> mergeEqualPoints(std::vector<Vector<D>>& points) {
  std::vector<std::pair<Vector<D>, int>> sorted;
  sorted.reserve(points.size());
  for (const Vector<D>& point : points) {
    // Adding 0 clears the sign of a zero.
    sorted.emplace_back(point.array() + 0.0, count(sorted));
  }
  std::sort(sorted.begin(), sorted.end(),
            [](const auto& a, const auto& b) { return comesFirst<D>(a.first, b.first); });
  std::vector<int> indices(points.size());
  points.clear();
  for (const auto& [point, former] : sorted) {
    if (points.empty() || points.back() != point) {
      points.push_back(point);
    }
    indices[former] = count(points) - 1;
  }
  return indices;
}

template <int D>
std::vector<int> firstNearEach(const std::vector<Vector<D>>& points, double tolerance,
                               const Execution& execution) {
  const BoxTree<D> tree(
      count(points), [&](int point) { return Box<D>(points[point]); }, execution);
  std::vector<std::vector<Edge>> pairs(blockCount(count(points), 1 << 12));
  execution.forEachBlock(count(points), 1 << 12, [&](const Block& block) {
    for (int k = block.begin; k < block.end; ++k) {
      const int point = tree.order()[k];
      int least = point;
      tree.forEachNear(Box<D>(points[point]), tolerance, [&](int other) {
        least =
            (points[other] - points[point]).norm() <= tolerance ? std::min(least, other) : least;
      });
      if (least != point) {
        pairs[block.index].push_back({least, point});
      }
    }
  });
  DisjointSets sets(points.size());
  for (const auto& [a, b] : joined(pairs)) {
    sets.join(a, b);
  }
  std::vector<int> indices(points.size());
  for (int point = 0; point < count(points); ++point) {
    indices[point] = sets.leastWith(point);
  }
  return indices;
}

template <int D>
Stops stopsOn(const std::vector<Edge>& edges, const std::vector<Vector<D>>& points,
              double tolerance, const Execution& execution) {
  std::vector<int> ends;
  for (const Edge& edge : edges) {
    ends.insert(ends.end(), edge.begin(), edge.end());
  }
  std::sort(ends.begin(), ends.end());
  ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
  const BoxTree<D> tree(
      count(ends), [&](int k) { return Box<D>(points[ends[k]]); }, execution);
  Stops stops;
  for (const Edge& edge : edges) {
    execution.checkpoint();
    const int from = std::min(edge[0], edge[1]);
    const int to = std::max(edge[0], edge[1]);
    std::vector<std::pair<double, int>> found;
    tree.forEachNear(Box<D>(points[from]).extend(points[to]), tolerance, [&](int k) {
      if (const std::optional<double> along =
              shareAlong<D>(points[from], points[to], points[ends[k]], tolerance);
          along && ends[k] != to) {
        found.emplace_back(*along, ends[k]);
      }
    });
    std::sort(found.begin(), found.end());
    for (int k = 0; k < count(found); ++k) {
      std::vector<int>& own = stops[{from, to}];
      own.resize(found.size());
      own[k] = found[k].second;
    }
  }
  return stops;
}

std::vector<int> pathAlong(int from, int to, const Stops& stops) {
  std::vector<int> path{std::min(from, to)};
  if (const auto found = stops.find({std::min(from, to), std::max(from, to)});
      found != stops.end()) {
    path.insert(path.end(), found->second.begin(), found->second.end());
  }
  path.push_back(std::max(from, to));
  if (from > to) {
    std::reverse(path.begin(), path.end());
  }
  return path;
}

POWERCELLS_INSTANTIATE(stopsOn);
POWERCELLS_INSTANTIATE(firstNearEach);
POWERCELLS_INSTANTIATE(mergeEqualPoints);

} // namespace powercells
