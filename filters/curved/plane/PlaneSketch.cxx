#include "curved/plane/PlaneSketch.h"

#include "geometry/Welding.h"

#include <algorithm>
#include <numeric>
#include <set>

namespace powercells {
namespace {

/// Halves a stretch until its parts are as good as straight in the coordinates. The result depends
/// on the curve alone, so both its cells get the same points.
class Flattener {
public:
  Flattener(const Contour& contour, const TabulatedMetric& metric)
      : contour_(contour), metric_(metric) {}

  void add(const Stretch& stretch) {
    const std::optional<double> apex =
        stretch.border >= 0 && contour_.borders[stretch.border].isClosed() ? apexOf(stretch, true)
                                                                           : std::nullopt;
    if (apex) {
      for (const Stretch& half : contour_.split(stretch, *apex, metric_)) {
        add(half);
      }
    } else {
      length_ = (stretch.to.place - stretch.from.place).norm();
      flatten(stretch, 0);
    }
  }

  std::vector<Stretch> parts;

private:
  void flatten(const Stretch& stretch, int depth) {
    if (contour_.isStraight(stretch) || depth == 40 || isFlat(stretch)) {
      parts.push_back(stretch);
      return;
    }
    for (const Stretch& half : contour_.split(stretch, 0.5, metric_)) {
      flatten(half, depth + 1);
    }
  }

  bool isFlat(const Stretch& stretch) const {
    const Vector<2> chord = stretch.to.place - stretch.from.place;
    const double allowed = std::clamp(0.02 * chord.norm(), 1e-5 * length_, 5e-4 * length_);
    const double slack = allowed + 1e-13 * stretch.from.place.norm();
    double before = 0;
    for (const double share : {0.25, 0.5, 0.75, 1.0}) {
      const Vector<2> spoke =
          share < 1 ? contour_.pointOn(stretch, share, metric_).place - stretch.from.place : chord;
      const double along = std::clamp(spoke.dot(chord) / chord.squaredNorm(), 0.0, 1.0);
      // Between sites that are near each other, nearly all parameters lie at one end of a border.
      const bool leavesAGap = along - before > 0.5 && chord.norm() > slack;
      if ((spoke - along * chord).norm() > slack || leavesAGap) {
        return false;
      }
      before = along;
    }
    return true;
  }

  const Contour& contour_;
  const TabulatedMetric& metric_;
  double length_ = 0;
};

/// The curved parts of one cell's outline whose chords cross others, or all if it is turned over.
std::set<int> tangledAmong(const std::vector<Stretch>& parts, const Contour& contour,
                           double tolerance) {
  const auto leftOf = [&](int k) {
    return std::min(parts[k].from.place.x(), parts[k].to.place.x());
  };
  const auto separates = [tolerance](const Stretch& a, const Stretch& b) {
    const Vector<2> way = (a.to.place - a.from.place).normalized();
    const auto [low, high] = std::minmax(
        {crossOf(way, b.from.place - a.from.place), crossOf(way, b.to.place - a.from.place)});
    return low < -tolerance && high > tolerance;
  };
  std::vector<int> order(parts.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](int a, int b) { return leftOf(a) < leftOf(b); });
  std::set<int> tangled;
  double area = 0;
  for (auto a = order.begin(); a != order.end(); ++a) {
    const Stretch& own = parts[*a];
    area += crossOf(own.from.place - parts[0].from.place, own.to.place - parts[0].from.place);
    const double right = std::max(own.from.place.x(), own.to.place.x());
    for (auto b = a + 1; b != order.end() && leftOf(*b) <= right; ++b) {
      if (separates(own, parts[*b]) && separates(parts[*b], own)) {
        tangled.insert({*a, *b});
      }
    }
  }
  if (area < 0 && tangled.empty()) {
    tangled.insert(order.begin(), order.end());
  }
  for (auto k = tangled.begin(); k != tangled.end();) {
    k = contour.isStraight(parts[*k]) ? tangled.erase(k) : std::next(k);
  }
  return tangled;
}

/// The chords of a thin cell's two sides may cross. This halves them, in the cells on both sides,
/// until they do not.
void untangle(std::vector<std::vector<Stretch>>& parts,
              const std::vector<const CurvedCell<2>*>& cells, const TabulatedMetric& metric,
              double tolerance, const Execution& execution) {
  constexpr int mostParts = 1 << 14;
  const auto contourOf = [&](int i) -> const Contour& { return cells[i]->contour(); };
  std::vector<int> changed(cells.size());
  std::iota(changed.begin(), changed.end(), 0);
  for (int round = 0; round < 30 && !changed.empty(); ++round) {
    std::vector<std::set<int>> tangled(changed.size());
    execution.forEach(count(changed), 64, [&](int k) {
      if (const int i = changed[k]; count(parts[i]) < mostParts) {
        tangled[k] = tangledAmong(parts[i], contourOf(i), tolerance);
      }
    });
    std::map<int, std::set<int>> toHalve;
    for (int k = 0; k < count(changed); ++k) {
      for (const int index : tangled[k]) {
        const Stretch& part = parts[changed[k]][index];
        const Copy<2> rival = contourOf(changed[k]).rivalBeyond(part);
        if (rival.cell == beyondReach) {
          toHalve[changed[k]].insert(index);
          continue;
        }
        const auto isTwin = [&](const Stretch& other) {
          const double gap = (other.start + other.end - part.start - part.end) / 2;
          return isSameCopy<2>(contourOf(rival.cell).rivalBeyond(other),
                               {changed[k], -rival.shift}) &&
                 std::abs(metric.isOnGlobe() ? std::remainder(gap, 2 * halfTurn) : gap) <
                     0.1 * std::abs(part.end - part.start);
        };
        const std::vector<Stretch>& others = parts[rival.cell];
        if (const auto twin = std::find_if(others.begin(), others.end(), isTwin);
            twin != others.end()) {
          toHalve[changed[k]].insert(index);
          toHalve[rival.cell].insert(static_cast<int>(twin - others.begin()));
        }
      }
    }
    changed.clear();
    for (const auto& [i, indices] : toHalve) {
      changed.push_back(i);
      for (const int index : indices) {
        const auto [first, second] = contourOf(i).split(parts[i][index], 0.5, metric);
        parts[i][index] = first;
        parts[i].push_back(second);
      }
    }
  }
}

/// A point of a polar cap goes to the pole. Its longitude is unsure, and is rounded.
Vector<2> placeOnTheMap(Vector<2> place, const CurvedProblem<2>& problem) {
  const double equator = problem.metric.graticule().equator;
  if (problem.metric.isOnGlobe() && std::abs(place.y() - equator) > 90 - 1.001 * polarCap) {
    const double gap =
        std::min(place.x() - problem.bounds().min().x(), problem.bounds().max().x() - place.x());
    return {gap > 1e-3 ? std::round(1024 * place.x()) / 1024 : place.x(),
            equator + (place.y() > equator ? 90 : -90)};
  }
  return place;
}

} // namespace

PlaneSketch::PlaneSketch(std::vector<const CurvedCell<2>*> cells, const CurvedProblem<2>& problem,
                         double tolerance, const Execution& execution)
    : cells_(std::move(cells)), metric_(problem.metric), curves_(cells_.size()) {
  std::vector<std::vector<Stretch>> parts(cells_.size());
  execution.forEach(count(cells_), 64, [&](int i) {
    Flattener flattener(cells_[i]->contour(), metric_);
    for (const Stretch& stretch : cells_[i]->contour().stretches) {
      flattener.add(stretch);
    }
    parts[i] = std::move(flattener.parts);
  });
  untangle(parts, cells_, metric_, tolerance, execution);
  for (const Stretch& part : joined(parts)) {
    sketch_.points.insert(sketch_.points.end(), {placeOnTheMap(part.from.place, problem),
                                                 placeOnTheMap(part.to.place, problem)});
  }
  const std::vector<int> ids = firstNearEach(sketch_.points, tolerance, execution);
  std::vector<Edge> edges(ids.size() / 2);
  for (std::size_t k = 0; k < edges.size(); ++k) {
    edges[k] = {ids[2 * k], ids[2 * k + 1]};
  }
  // Where a border runs along a wall, the sliver between them then cancels.
  const Stops stops = stopsOn(edges, sketch_.points, tolerance, execution);
  for (int i = 0, next = 0; i < count(cells_); ++i) {
    std::map<Edge, Copy<2>> own;
    for (const Stretch& part : parts[i]) {
      const auto [from, to] = edges[next++];
      curves_[i].emplace(Edge{from, to}, part);
      const std::vector<int> path = pathAlong(from, to, stops);
      for (int k = 0; k + 1 < count(path) && from != to; ++k) {
        if (own.erase({path[k + 1], path[k]}) == 0) {
          own.emplace(Edge{path[k], path[k + 1]}, cells_[i]->contour().rivalBeyond(part));
        }
      }
    }
    for (const auto& [edge, rival] : own) {
      sketch_.add(edge, i, rival);
    }
  }
}

Contour PlaneSketch::contourAlong(int cell, const std::vector<Edge>& edges,
                                  const std::vector<Vector<2>>& points) const {
  Contour contour{cells_[cell]->contour().borders, {}};
  contour.stretches.reserve(edges.size());
  for (const Edge& edge : edges) {
    const auto found = curves_[cell].find(edge);
    Stretch& stretch =
        contour.stretches.emplace_back(found != curves_[cell].end() ? found->second : Stretch());
    stretch.from = {points[edge[0]], metric_.spotOf(points[edge[0]])};
    stretch.to = {points[edge[1]], metric_.spotOf(points[edge[1]])};
  }
  return contour;
}

} // namespace powercells
