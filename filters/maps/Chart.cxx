#include "maps/Chart.h"

#include "maps/Longitudes.h"

namespace powercells {

Chart::Chart(const CoordinateSystem& system, const Box<3>& bounds, const Context& context)
    : isInDegrees_(system.isInDegrees() &&
                   std::max(-bounds.min().y(), bounds.max().y()) <= 90 + slackOfDegrees) {
  if (system.isKnown() && !system.isInDegrees()) {
    toDegrees_.emplace(system, CoordinateSystem::degrees(), "the data", context);
  }
}

Vector<2> Chart::placeOf(const Vector<2>& point) const {
  return toDegrees_     ? Vector<2>((*toDegrees_)(inSpace(point)).head<2>())
         : isInDegrees_ ? Vector<2>(turnedTowards(0, point.x()), point.y())
                        : point;
}

std::vector<Facet<2>> Chart::segmentsAlong(const Vector<2>& from, const Vector<2>& to) const {
  if (!toDegrees_) {
    return {{from, to}};
  }
  std::vector<Point> curve = toDegrees_->curveBetween(inSpace(from), inSpace(to), 1e-4);
  curve.push_back((*toDegrees_)(inSpace(to)));
  std::vector<Facet<2>> segments;
  for (int k = 1; k < count(curve); ++k) {
    segments.push_back({curve[k - 1].head<2>(),
                        Vector<2>(turnedTowards(curve[k - 1].x(), curve[k].x()), curve[k].y())});
  }
  return segments;
}

std::vector<std::vector<Vector<2>>> Chart::linesOf(const std::vector<Vector<2>>& line) const {
  if (!toDegrees_ && !isInDegrees_) {
    return {line};
  }
  std::vector<std::vector<Vector<2>>> lines;
  for (int k = 1; k < count(line); ++k) {
    for (const Facet<2>& segment : segmentsAlong(line[k - 1], line[k])) {
      for (const auto& [from, to] : partsOnTheMap(segment)) {
        if (lines.empty() || std::abs(lines.back().back().x() - from.x()) > 180) {
          lines.push_back({from});
        }
        lines.back().push_back(to);
      }
    }
  }
  return lines;
}

std::optional<Facets<2>> Chart::boundaryOf(const std::vector<Edge>& edges,
                                           const std::vector<Vector<2>>& points) const {
  const auto isBeyond = [&](const Edge& edge) { return std::abs(points[edge[0]].x()) > 180; };
  if (!toDegrees_ && !(isInDegrees_ && std::any_of(edges.begin(), edges.end(), isBeyond))) {
    return std::nullopt;
  }
  std::vector<Facet<2>> boundary;
  for (const auto& [from, to] : edges) {
    const std::vector<Facet<2>> segments = segmentsAlong(points[from], points[to]);
    boundary.insert(boundary.end(), segments.begin(), segments.end());
  }
  // A projection may mirror, so the winding is taken from the result.
  Facets<2> found =
      boundaryOnTheMap(boundary, boundary.empty() || boundary[0][0].y() < 0 ? -90 : 90);
  double area = 0;
  for (int k = 0; k < found.size(); ++k) {
    area += coneVolume<2>(found.points[0], found.cornersOf(k));
  }
  for (Edge& edge : found.simplices) {
    std::swap(edge[0], edge[area < 0 ? 1 : 0]);
  }
  return found;
}

} // namespace powercells
