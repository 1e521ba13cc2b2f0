#include "curved/plane/PlaneSketch.h"

#include "geometry/Welding.h"

#include <algorithm>

namespace powercells {
namespace {

/// Halves a stretch until its parts are as good as straight in the coordinates. The result depends
/// on the curve alone, so both its cells get the same points.
class Flattener {
public:
  Flattener(const Contour& contour, const Gauge& gauge) : contour_(contour), gauge_(gauge) {}

  void add(const Stretch& stretch) {
    const std::optional<double> apex =
        gauge_.isOnGlobe() && stretch.border >= 0 ? apexOf(stretch, true) : std::nullopt;
    if (apex) {
      for (const Stretch& half : contour_.split(stretch, *apex, gauge_)) {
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
    for (const Stretch& half : contour_.split(stretch, 0.5, gauge_)) {
      flatten(half, depth + 1);
    }
  }

  bool isFlat(const Stretch& stretch) const {
    const Vector<2> chord = stretch.to.place - stretch.from.place;
    const double allowed = std::clamp(0.02 * chord.norm(), 1e-5 * length_, 5e-4 * length_);
    const auto isNear = [&](double share) {
      const Vector<2> spoke = contour_.pointOn(stretch, share, gauge_).place - stretch.from.place;
      const double along = std::clamp(spoke.dot(chord) / chord.squaredNorm(), 0.0, 1.0);
      return !((spoke - along * chord).norm() > allowed + 1e-13 * stretch.from.place.norm());
    };
    return isNear(0.5) && isNear(0.25) && isNear(0.75);
  }

  const Contour& contour_;
  const Gauge& gauge_;
  double length_ = 0;
};

/// A point of a polar cap goes to the pole. Its longitude is unsure, and is rounded.
Vector<2> placeOnTheMap(Vector<2> place, const Ground<2>& ground) {
  const double equator = ground.gauge.graticule().equator;
  if (ground.gauge.isOnGlobe() && std::abs(place.y() - equator) > 90 - 1.001 * polarCap) {
    const double gap =
        std::min(place.x() - ground.bounds().min().x(), ground.bounds().max().x() - place.x());
    return {gap > 1e-3 ? std::round(1024 * place.x()) / 1024 : place.x(),
            equator + (place.y() > equator ? 90 : -90)};
  }
  return place;
}

} // namespace

PlaneSketch::PlaneSketch(std::vector<const CurvedCell<2>*> cells, const Ground<2>& ground,
                         double tolerance, const Execution& execution)
    : cells_(std::move(cells)), gauge_(ground.gauge), curves_(cells_.size()) {
  std::vector<std::vector<Stretch>> parts(cells_.size());
  execution.forEach(count(cells_), 64, [&](int i) {
    Flattener flattener(cells_[i]->contour(), gauge_);
    for (const Stretch& stretch : cells_[i]->contour().stretches) {
      flattener.add(stretch);
    }
    parts[i] = std::move(flattener.parts);
  });
  for (const Stretch& part : joined(parts)) {
    sketch_.points.insert(sketch_.points.end(), {placeOnTheMap(part.from.place, ground),
                                                 placeOnTheMap(part.to.place, ground)});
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
    stretch.from = {points[edge[0]], gauge_.spotOf(points[edge[0]])};
    stretch.to = {points[edge[1]], gauge_.spotOf(points[edge[1]])};
  }
  return contour;
}

} // namespace powercells
