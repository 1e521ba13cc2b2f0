#include "shape/remeshing/EditableSurface.h"

#include "support/DisjointSets.h"

#include <utility>

namespace powercells {
namespace {

constexpr Triangle removed{-1, -1, -1};
/// A triangle that is thinner than this has no sure normal.
constexpr double leastFatness = 1e-7;
/// The cosine of the most that a step may turn a triangle, or bend a new edge.
constexpr double leastAgreement = 0.3;

template <typename List>
bool holds(const List& list, int item) {
  return std::find(list.begin(), list.end(), item) != list.end();
}

void drop(std::vector<int>& list, int item) {
  list.erase(std::remove(list.begin(), list.end(), item), list.end());
}

Triangle replaced(Triangle corners, int former, int now) {
  std::replace(corners.begin(), corners.end(), former, now);
  return corners;
}

double cosineBetween(const Vector<3>& a, const Vector<3>& b) {
  return a.normalized().dot(b.normalized());
}

} // namespace

EditableSurface::EditableSurface(Facets<3> facets, double featureAngle)
    : facets_(std::move(facets)), round_(facets_.points.size()), sharp_(round_.size()) {
  for (int triangle = 0; triangle < facets_.size(); ++triangle) {
    for (const int point : facets_.simplices[triangle]) {
      round_[point].push_back(triangle);
    }
  }
  windAlike();
  const double leastCosine = std::cos(featureAngle) - 1e-9;
  for (const Triangle& own : facets_.simplices) {
    for (int k = 0; k < 3; ++k) {
      const int a = own[k];
      const int b = own[(k + 1) % 3];
      const std::vector<int> at = trianglesAt(a, b);
      const Triangle& first = facets_.simplices[at.front()];
      const Triangle& last = facets_.simplices[at.back()];
      if (at.size() != 2 || runsFrom(at[0], a, b) == runsFrom(at[1], a, b) ||
          (cosineBetween(areaOf(first), areaOf(last)) < leastCosine &&
           std::min(fatnessOf(first), fatnessOf(last)) > leastFatness)) {
        setSharp(a, b, true);
      }
    }
  }
}

void EditableSurface::windAlike() {
  std::vector<bool> isReached(facets_.size());
  std::vector<int> waiting;
  for (int first = 0; first < facets_.size(); ++first) {
    waiting.assign(isReached[first] ? 0 : 1, first);
    isReached[first] = true;
    while (!waiting.empty()) {
      const Triangle own = facets_.simplices[waiting.back()];
      waiting.pop_back();
      for (int k = 0; k < 3; ++k) {
        const std::vector<int> at = trianglesAt(own[k], own[(k + 1) % 3]);
        const int other = isReached[at[0]] ? at.back() : at[0];
        if (at.size() != 2 || isReached[other]) {
          continue;
        }
        Triangle& corners = facets_.simplices[other];
        std::swap(corners[0], corners[runsFrom(other, own[k], own[(k + 1) % 3]) ? 1 : 0]);
        isReached[other] = true;
        waiting.push_back(other);
      }
    }
  }
}

std::vector<int> EditableSurface::trianglesAt(int a, int b) const {
  if (round_[a].size() > round_[b].size()) {
    std::swap(a, b);
  }
  std::vector<int> found;
  std::copy_if(round_[a].begin(), round_[a].end(), std::back_inserter(found),
               [&](int triangle) { return holds(facets_.simplices[triangle], b); });
  return found;
}

std::vector<int> EditableSurface::neighboursOf(int point) const {
  std::vector<int> found;
  found.reserve(3 * round_[point].size());
  for (const int triangle : round_[point]) {
    const Triangle& corners = facets_.simplices[triangle];
    found.insert(found.end(), corners.begin(), corners.end());
  }
  drop(found, point);
  std::sort(found.begin(), found.end());
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

std::vector<Edge> EditableSurface::edgesNear(int point) const {
  std::vector<Edge> edges;
  for (const int triangle : round_[point]) {
    const auto [a, b, c] = facets_.simplices[triangle];
    for (const Edge& edge : {Edge{a, b}, Edge{b, c}, Edge{c, a}}) {
      if (edge[1] != point) {
        edges.push_back(edge);
      }
    }
  }
  return edges;
}

bool EditableSurface::runsFrom(int triangle, int a, int b) const {
  const auto [x, y, z] = facets_.simplices[triangle];
  return (x == a && y == b) || (y == a && z == b) || (z == a && x == b);
}

int EditableSurface::cornerOpposite(int triangle, int a, int b) const {
  const Triangle& corners = facets_.simplices[triangle];
  return *std::find_if(corners.begin(), corners.end(), [&](int k) { return k != a && k != b; });
}

Vector<3> EditableSurface::areaOf(const Triangle& corners) const {
  return areaVectorOf(Facet<3>{placeOf(corners[0]), placeOf(corners[1]), placeOf(corners[2])});
}

/// The sine of its smallest angle.
double EditableSurface::fatnessOf(const Triangle& corners) const {
  const auto [a, b, c] = corners;
  const Vector<3> sides(lengthOf(a, b), lengthOf(b, c), lengthOf(c, a));
  return sides.minCoeff() > 0 ? 2 * areaOf(corners).norm() * sides.minCoeff() / sides.prod() : 0;
}

bool EditableSurface::isSharp(int a, int b) const {
  return holds(sharp_[a], b);
}

void EditableSurface::setSharp(int a, int b, bool isSharp) {
  drop(sharp_[a], b);
  drop(sharp_[b], a);
  if (isSharp) {
    sharp_[a].push_back(b);
    sharp_[b].push_back(a);
  }
}

void EditableSurface::bluntShortCreases(const std::vector<double>& leastLengths) {
  DisjointSets creases(sharp_.size());
  for (int a = 0; a < count(sharp_); ++a) {
    for (const int b : sharp_[a]) {
      creases.join(a, b);
    }
  }
  for (const std::vector<int>& points : creases.groups()) {
    double length = 0;
    std::size_t ends = 0;
    bool areBends = true;
    for (const int a : points) {
      ends += sharp_[a].size();
      for (const int b : sharp_[a]) {
        length += lengthOf(a, b) / 2;
        const std::vector<int> at = trianglesAt(a, b);
        areBends &= at.size() == 2 && runsFrom(at[0], a, b) != runsFrom(at[1], a, b);
      }
    }
    if (areBends && ends < 2 * points.size() && length < leastLengths[points[0]]) {
      std::for_each(points.begin(), points.end(), [this](int point) { sharp_[point].clear(); });
    }
  }
}

int EditableSurface::addPoint(const Vector<3>& place) {
  facets_.points.push_back(place);
  round_.emplace_back();
  sharp_.emplace_back();
  return count(round_) - 1;
}

/// The index may be one past the last.
void EditableSurface::setTriangle(int triangle, const Triangle& corners) {
  facets_.simplices.resize(std::max(facets_.size(), triangle + 1), removed);
  const Triangle former = std::exchange(facets_.simplices[triangle], corners);
  for (int k = 0; k < 3; ++k) {
    if (former[k] >= 0 && !holds(corners, former[k])) {
      drop(round_[former[k]], triangle);
    }
    if (corners[k] >= 0 && !holds(former, corners[k])) {
      round_[corners[k]].push_back(triangle);
    }
  }
}

int EditableSurface::splitEdge(int a, int b, const Vector<3>& place) {
  const int middle = addPoint(place);
  for (const int triangle : trianglesAt(a, b)) {
    const Triangle corners = facets_.simplices[triangle];
    setTriangle(triangle, replaced(corners, a, middle));
    setTriangle(facets_.size(), replaced(corners, b, middle));
  }
  if (isSharp(a, b)) {
    setSharp(a, b, false);
    setSharp(a, middle, true);
    setSharp(middle, b, true);
  }
  return middle;
}

int EditableSurface::splitTriangle(int triangle, const Vector<3>& place) {
  const int middle = addPoint(place);
  const Triangle corners = facets_.simplices[triangle];
  for (int k = 0; k < 3; ++k) {
    setTriangle(k == 0 ? triangle : facets_.size(), replaced(corners, corners[k], middle));
  }
  return middle;
}

/// Returns the new edge.
std::optional<Edge> EditableSurface::flip(int a, int b, bool isForced) {
  const std::vector<int> at = trianglesAt(a, b);
  if (at.size() != 2 || isSharp(a, b)) {
    return std::nullopt;
  }
  const int c = cornerOpposite(at[0], a, b);
  const int d = cornerOpposite(at[1], a, b);
  const std::array before{facets_.simplices[at[0]], facets_.simplices[at[1]]};
  const std::array after{replaced(before[0], b, d), replaced(before[1], a, c)};
  const double thinnest = std::min(fatnessOf(before[0]), fatnessOf(before[1]));
  if (std::min(fatnessOf(after[0]), fatnessOf(after[1])) <=
          (isForced ? leastFatness : thinnest + 1e-9) ||
      !trianglesAt(c, d).empty()) {
    return std::nullopt;
  }
  const double former =
      thinnest > leastFatness ? cosineBetween(areaOf(before[0]), areaOf(before[1])) : 1;
  if (cosineBetween(areaOf(after[0]), areaOf(after[1])) <
      (isForced ? 0.999 : std::min(former, leastAgreement))) {
    return std::nullopt;
  }
  setTriangle(at[0], after[0]);
  setTriangle(at[1], after[1]);
  return Edge{c, d};
}

bool EditableSurface::flipIfFlat(int a, int b) {
  return flip(a, b, true).has_value();
}

void EditableSurface::flipFrom(std::vector<Edge> edges) {
  while (!edges.empty()) {
    const auto [a, b] = edges.back();
    edges.pop_back();
    if (const std::optional<Edge> other = flip(a, b, false)) {
      const auto [c, d] = *other;
      edges.insert(edges.end(), {{a, c}, {c, b}, {b, d}, {d, a}});
    }
  }
}

/// The link condition of Dey and others (1999), with the sharp edges as a complex of their own.
bool EditableSurface::keepsTopology(int point, int neighbour) const {
  std::vector<int> opposite;
  for (const int triangle : trianglesAt(point, neighbour)) {
    opposite.push_back(cornerOpposite(triangle, point, neighbour));
  }
  for (const int other : neighboursOf(point)) {
    const bool isShared = other != neighbour && !trianglesAt(other, neighbour).empty();
    if (isShared &&
        (!holds(opposite, other) || (isSharp(point, other) && isSharp(neighbour, other)))) {
      return false;
    }
  }
  // Otherwise a tetrahedron would become two triangles back to back.
  const auto capsBoth = [&](int apex) {
    const std::vector<int> at = trianglesAt(opposite.front(), opposite.back());
    return std::any_of(at.begin(), at.end(),
                       [&](int triangle) { return holds(facets_.simplices[triangle], apex); });
  };
  return opposite.size() != 2 || !capsBoth(point) || !capsBoth(neighbour);
}

bool EditableSurface::keepsShape(int point, int neighbour) const {
  // The tip of a spike leaves just its base, however that is turned.
  if (sharp_[point].empty() && round_[point].size() == 3) {
    return true;
  }
  Vector<3> mean = Vector<3>::Zero();
  for (const int triangle : round_[point]) {
    mean += areaOf(facets_.simplices[triangle]);
  }
  return std::all_of(round_[point].begin(), round_[point].end(), [&](int triangle) {
    const Triangle& before = facets_.simplices[triangle];
    const Triangle after = replaced(before, point, neighbour);
    return holds(before, neighbour) ||
           (fatnessOf(after) > leastFatness &&
            (sharp_[point].empty()
                 ? cosineBetween(areaOf(after), mean) > 0.05
                 : cosineBetween(areaOf(after), areaOf(before)) > leastAgreement));
  });
}

bool EditableSurface::collapse(int point, int neighbour) {
  if (!keepsShape(point, neighbour) || !keepsTopology(point, neighbour)) {
    return false;
  }
  for (const int triangle : std::vector(round_[point])) {
    const Triangle corners = facets_.simplices[triangle];
    setTriangle(triangle,
                holds(corners, neighbour) ? removed : replaced(corners, point, neighbour));
  }
  for (const int other : std::vector(sharp_[point])) {
    setSharp(point, other, false);
    setSharp(neighbour, other, other != neighbour);
  }
  return true;
}

} // namespace powercells
