#include "shape/remeshing/Remeshing.h"

#include "shape/remeshing/EditableSurface.h"

#include <utility>

namespace powercells {
namespace {

// In units of the spacing of the generators.

/// A generator that is nearer to a sharp edge goes onto it, or it would leave a needle between.
constexpr double snappingGap = 0.25;
constexpr double creaseSnappingGap = 0.4;
constexpr double crowdedGap = 0.55;
constexpr double longestSharpEdge = 1.35;
constexpr double shortestSharpEdge = 0.45;

/// The cosines of 20° and 40°. A line that turns by more has a corner, beside long or short edges.
constexpr double straightIfLong = 0.94;
constexpr double straightIfShort = 0.766;

/// A place on a triangle, or on one of its edges.
struct Foot {
  double distance = infinity;
  Vector<3> place = Vector<3>::Zero();
  int triangle = -1;
  Edge edge{-1, -1};

  void offer(const Foot& other) { *this = other.distance < distance ? other : *this; }
};

class Remesher {
public:
  Remesher(DividedSurface divided, int cellCount, double featureAngle)
      : surface_(std::move(divided.facets), featureAngle), spacings_(cellCount),
        trianglesOfCell_(cellCount), cells_(surface_.facets().points.size()),
        isGenerator_(cells_.size()) {
    const Facets<3>& facets = surface_.facets();
    for (int triangle = 0; triangle < facets.size(); ++triangle) {
      const int cell = divided.cells[triangle];
      trianglesOfCell_[cell].push_back(triangle);
      spacings_[cell] += measureOf<3, 3>(facets.cornersOf(triangle));
      for (const int point : facets.simplices[triangle]) {
        cells_[point] = cell;
      }
    }
    cellsOfTriangles_ = std::move(divided.cells);
    for (double& spacing : spacings_) {
      spacing = std::sqrt(2 / std::sqrt(3.0) * spacing);
    }
    std::vector<double> leastLengths(cells_.size());
    std::transform(cells_.begin(), cells_.end(), leastLengths.begin(),
                   [this](int cell) { return 3 * spacings_[cell]; });
    surface_.bluntShortCreases(leastLengths);
  }

  void insert(int cell, const Vector<3>& generator) {
    const Foot foot = footIn(cell, generator);
    if (foot.triangle < 0) {
      return;
    }
    const int a = foot.edge[0];
    const int b = foot.edge[1];
    const auto isAt = [&](int end) {
      return end >= 0 && !isGenerator_[end] &&
             (surface_.placeOf(end) - foot.place).norm() <=
                 (surface_.isSharp(a, b) ? snappingGap : 1e-9) * spacings_[cell];
    };
    std::vector<int> split = a < 0 ? std::vector(2, foot.triangle) : surface_.trianglesAt(a, b);
    const int point = isAt(a)   ? a
                      : isAt(b) ? b
                      : a < 0   ? surface_.splitTriangle(foot.triangle, foot.place)
                                : surface_.splitEdge(a, b, foot.place);
    split.resize(point < count(cells_) ? 0 : split.size());
    for (const int triangle : split) {
      trianglesOfCell_[cellsOfTriangles_[triangle]].push_back(count(cellsOfTriangles_));
      cellsOfTriangles_.push_back(cellsOfTriangles_[triangle]);
    }
    cells_.resize(surface_.facets().points.size());
    isGenerator_.resize(cells_.size());
    cells_[point] = cell;
    isGenerator_[point] = true;
  }

  /// Short edges go first, so that the triangles stay round and near the surface.
  void collapseTheRest(const Execution& execution) {
    std::vector<int> left = execution.itemsWhere(
        count(cells_), 1 << 14, [this](int point) { return !isGenerator_[point]; });
    for (double reach = 1.0 / 64; !left.empty(); reach *= 2) {
      const std::size_t before = left.size();
      const auto goes = [&](int point) {
        execution.checkpoint();
        return remove(point, reach * spacings_[cells_[point]]);
      };
      left.erase(std::remove_if(left.begin(), left.end(), goes), left.end());
      if (reach > 4 && left.size() == before) {
        break;
      }
    }
    for (std::size_t before = 0; std::exchange(before, left.size()) != left.size();) {
      left.erase(
          std::remove_if(left.begin(), left.end(), [this](int point) { return force(point); }),
          left.end());
    }
    for (const int point : left) {
      if (!surface_.sharpNeighboursOf(point).empty()) {
        takeOverAGenerator(point);
      }
    }
    for (int point = 0; point < count(cells_); ++point) {
      execution.checkpoint();
      surface_.flipFrom(surface_.edgesNear(point));
    }
  }

  Remeshed result() const {
    Remeshed mesh{{surface_.facets().points, {}}, cells_};
    const std::vector<Triangle>& all = surface_.facets().simplices;
    std::copy_if(all.begin(), all.end(), std::back_inserter(mesh.facets.simplices),
                 [](const Triangle& corners) { return corners[0] >= 0; });
    for (int point = 0; point < count(cells_); ++point) {
      if (!isGenerator_[point] && !surface_.trianglesRound(point).empty()) {
        ++mesh.addedCount;
        mesh.smoothAddedCount += surface_.sharpNeighboursOf(point).empty() ? 1 : 0;
      }
    }
    return mesh;
  }

private:
  Foot footOnEdge(int triangle, const Edge& edge, const Vector<3>& from) const {
    const Vector<3>& start = surface_.placeOf(edge[0]);
    const Vector<3> step = surface_.placeOf(edge[1]) - start;
    // It keeps clear of an end that another generator has taken.
    const Vector<3> place =
        start + std::clamp((from - start).dot(step) / step.squaredNorm(),
                           isGenerator_[edge[0]] ? 0.4 : 0.0, isGenerator_[edge[1]] ? 0.6 : 1.0) *
                    step;
    return {(place - from).norm(), place, triangle, edge};
  }

  Foot footOn(int triangle, const Triangle& corners, const Vector<3>& from, double slack) const {
    const Facet<3> at{surface_.placeOf(corners[0]), surface_.placeOf(corners[1]),
                      surface_.placeOf(corners[2])};
    const Vector<3> normal = areaVectorOf(at).normalized();
    Foot nearest;
    bool isOver = true;
    for (int k = 0; k < 3; ++k) {
      nearest.offer(footOnEdge(triangle, {corners[k], corners[(k + 1) % 3]}, from));
      isOver &= normal.cross(at[(k + 1) % 3] - at[k]).normalized().dot(from - at[k]) > slack;
    }
    const double height = normal.dot(from - at[0]);
    return isOver ? Foot{std::abs(height), from - (std::abs(height) > slack ? height : 0) * normal,
                         triangle}
                  : nearest;
  }

  /// The nearest place of the cell, or one on a sharp edge close to that.
  Foot footIn(int cell, const Vector<3>& generator) const {
    Foot nearest;
    std::vector<std::pair<int, Edge>> sharp;
    for (const int triangle : trianglesOfCell_[cell]) {
      const Triangle& corners = surface_.facets().simplices[triangle];
      nearest.offer(footOn(triangle, corners, generator, 1e-9 * spacings_[cell]));
      for (int k = 0; k < 3; ++k) {
        if (const Edge edge{corners[k], corners[(k + 1) % 3]}; surface_.isSharp(edge[0], edge[1])) {
          sharp.emplace_back(triangle, edge);
        }
      }
    }
    Foot snapped;
    for (const auto& [triangle, edge] : sharp) {
      snapped.offer(footOnEdge(triangle, edge, nearest.place));
    }
    const bool isCrease =
        snapped.triangle >= 0 && surface_.trianglesAt(snapped.edge[0], snapped.edge[1]).size() > 1;
    return snapped.distance < (isCrease ? creaseSnappingGap : snappingGap) * spacings_[cell]
               ? snapped
               : nearest;
  }

  /// The neighbours into which a point may go.
  std::vector<int> targetsOf(int point) const {
    const std::vector<int>& ends = surface_.sharpNeighboursOf(point);
    const double spacing = spacings_[cells_[point]];
    if (ends.empty()) {
      return surface_.neighboursOf(point);
    }
    if (ends.size() != 2) {
      // A crease that fades out may end a little sooner.
      const bool isStub =
          ends.size() == 1 && surface_.lengthOf(point, ends[0]) <= shortestSharpEdge * spacing;
      return isStub ? ends : std::vector<int>();
    }
    const Vector<3> in = surface_.placeOf(point) - surface_.placeOf(ends[0]);
    const Vector<3> out = surface_.placeOf(ends[1]) - surface_.placeOf(point);
    const bool isShort = std::min(in.norm(), out.norm()) <= shortestSharpEdge * spacing;
    const bool isStraight =
        in.normalized().dot(out.normalized()) >= (isShort ? straightIfShort : straightIfLong);
    return isStraight && (isShort || (in + out).norm() <= longestSharpEdge * spacing)
               ? ends
               : std::vector<int>();
  }

  /// Among points in a row, no collapse may be left until there are fewer neighbours.
  bool force(int point) {
    for (const int other : surface_.neighboursOf(point)) {
      if (surface_.sharpNeighboursOf(point).empty()) {
        surface_.flipIfFlat(point, other);
      }
    }
    return remove(point, infinity);
  }

  /// A point of a sharp edge stands for a generator that would crowd it.
  void takeOverAGenerator(int point) {
    for (const int other : surface_.neighboursOf(point)) {
      const std::vector<int> targets = targetsOf(other);
      if (isGenerator_[other] &&
          surface_.lengthOf(point, other) < crowdedGap * spacings_[cells_[other]] &&
          std::count(targets.begin(), targets.end(), point) > 0 &&
          surface_.collapse(other, point)) {
        cells_[point] = cells_[other];
        isGenerator_[point] = true;
        return;
      }
    }
  }

  bool remove(int point, double reach) {
    std::vector<std::pair<double, int>> near;
    for (const int other : targetsOf(point)) {
      if (const double length = surface_.lengthOf(point, other); length <= reach) {
        near.emplace_back(length, other);
      }
    }
    std::sort(near.begin(), near.end());
    for (const auto& [length, other] : near) {
      if (surface_.collapse(point, other)) {
        surface_.flipFrom(surface_.edgesNear(other));
        return true;
      }
    }
    if (!near.empty()) {
      surface_.flipFrom(surface_.edgesNear(point));
    }
    return false;
  }

  EditableSurface surface_;
  /// For each cell, the side of the equilateral triangles that its area calls for.
  std::vector<double> spacings_;
  /// These two hold until the first collapse.
  std::vector<std::vector<int>> trianglesOfCell_;
  std::vector<int> cellsOfTriangles_;
  /// For each point.
  std::vector<int> cells_;
  std::vector<bool> isGenerator_;
};

} // namespace

Remeshed remeshed(DividedSurface surface, const std::vector<Vector<3>>& generators,
                  double featureAngle, const Execution& execution) {
  Remesher remesher(std::move(surface), count(generators), featureAngle);
  for (int cell = 0; cell < count(generators); ++cell) {
    execution.checkpoint();
    remesher.insert(cell, generators[cell]);
  }
  remesher.collapseTheRest(execution);
  return remesher.result();
}

} // namespace powercells
