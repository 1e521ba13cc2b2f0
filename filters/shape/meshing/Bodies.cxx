#include "shape/meshing/Bodies.h"

#include "geometry/Clipping.h"
#include "geometry/Welding.h"
#include "geometry/planar/PlanarRegion.h"

namespace powercells {
namespace {

/// Along a direction in which no two points are likely to tie.
double slantingCoordinateOf(const Vector<3>& place) {
  return place.dot(Vector<3>(0.3119, 0.5437, 0.7793));
}

/// Adds the same edges in loops that pass no point twice, less those that run there and back.
void addSimpleLoopsOf(const std::vector<int>& loop, bool areReversed, Loops& loops) {
  std::vector<int> open;
  open.reserve(loop.size());
  for (int k = 0; k <= count(loop); ++k) {
    const int point = loop[k < count(loop) ? k : 0];
    const auto start = std::find(open.begin(), open.end(), point);
    if (const auto size = static_cast<int>(open.end() - start); size > 2) {
      loops.add(Loops::Loop{&*start, size}, areReversed);
    }
    open.erase(start, open.end());
    open.push_back(point);
  }
}

} // namespace

std::vector<Edge> edgesRound(Loops::Loop loop) {
  std::vector<Edge> edges(loop.size());
  for (int k = 0; k < loop.size(); ++k) {
    edges[k] = {loop[k], loop.round(k + 1)};
  }
  return edges;
}

void Bodies::appendEdge(int from, int to, std::vector<int>& loop) const {
  if (const auto found = midpoints_.find({std::min(from, to), std::max(from, to)});
      found != midpoints_.end()) {
    appendEdge(from, found->second, loop);
    appendEdge(found->second, to, loop);
  } else {
    loop.push_back(from);
  }
}

std::vector<int> Bodies::cornersOf(int side) const {
  const Loops::Loop face = faces_[side / 2];
  std::vector<int> loop;
  loop.reserve(face.size());
  for (int k = 0; k < face.size(); ++k) {
    appendEdge(face[k], face.round(k + 1), loop);
  }
  if (side % 2 == 1) {
    std::reverse(loop.begin(), loop.end());
  }
  return loop;
}

void Bodies::takePartsOfFaces(Body& body) const {
  for (std::size_t k = 0; k < body.size(); ++k) {
    for (auto found = parts_.find(body[k] / 2); found != parts_.end();
         found = parts_.find(body[k] / 2)) {
      const auto [first, end] = found->second;
      const int behind = body[k] % 2;
      body[k] = 2 * first + behind;
      for (int part = first + 1; part < end; ++part) {
        body.push_back(2 * part + behind);
      }
    }
  }
}

int Bodies::originOf(int face) const {
  if (face < firstCount_) {
    return face;
  }
  const auto whole = std::find_if(parts_.begin(), parts_.end(), [face](const auto& split) {
    return split.second[0] <= face && face < split.second[1];
  });
  return whole == parts_.end() ? -1 : originOf(whole->first);
}

Loops Bodies::polygonsOf(Body& body) const {
  takePartsOfFaces(body);
  Loops polygons;
  for (const int side : body) {
    polygons.add(cornersOf(side));
  }
  return polygons;
}

/// An edge of a very thin face may have been split at a corner of that same face.
void Bodies::addSimplePolygonsOf(Body& body, Loops& polygons) const {
  takePartsOfFaces(body);
  for (const int side : body) {
    if (midpoints_.empty()) {
      polygons.add(faces_[side / 2], side % 2 == 1);
    } else {
      addSimpleLoopsOf(cornersOf(side - side % 2), side % 2 == 1, polygons);
    }
  }
}

std::vector<Triangle> Bodies::trianglesOf(int side) const {
  const std::vector<int> corners = cornersOf(side - side % 2);
  std::vector<Triangle> triangles =
      corners.size() == 3
          ? std::vector<Triangle>{{corners[0], corners[1], corners[2]}}
          : PlanarRegion(edgesRound({corners.data(), count(corners)}), points_, tolerance_ / 4)
                .triangles();
  for (Triangle& triangle : triangles) {
    std::swap(triangle[0], triangle[side % 2]);
  }
  return triangles;
}

int Bodies::sideOf(int point, const Wall<3>& plane) const {
  const double height = plane.normal.dot(points_[point]) - plane.offset;
  return height > tolerance_ ? 1 : height < -tolerance_ ? -1 : 0;
}

void Bodies::sortFirstPoints() {
  std::vector<bool> isUsed(points_.size());
  for (const int point : faces_.corners()) {
    if (!isUsed[point]) {
      isUsed[point] = true;
      firstPoints_.emplace_back(slantingCoordinateOf(points_[point]), point);
    }
  }
  std::sort(firstPoints_.begin(), firstPoints_.end());
}

/// The parts of an edge must be shorter than it, or following them might never end.
bool Bodies::liesBetween(int point, const Edge& edge) const {
  return std::max((points_[point] - points_[edge[0]]).squaredNorm(),
                  (points_[point] - points_[edge[1]]).squaredNorm()) <
         (points_[edge[1]] - points_[edge[0]]).squaredNorm();
}

/// Another body may touch the edge just there. A second point at that place would later make an
/// edge of no length in any body that has both.
int Bodies::pointInPlaneAt(const Vector<3>& place, const Edge& edge) {
  const double key = slantingCoordinateOf(place);
  int found = count(points_);
  const auto lookFrom = [&](auto known, auto end) {
    for (; known != end && known->first <= key + tolerance_; ++known) {
      if ((points_[known->second] - place).norm() <= tolerance_ &&
          liesBetween(known->second, edge)) {
        found = std::min(found, known->second);
      }
    }
  };
  lookFrom(
      std::lower_bound(firstPoints_.begin(), firstPoints_.end(), std::pair(key - tolerance_, 0)),
      firstPoints_.end());
  lookFrom(laterPoints_.lower_bound(key - tolerance_), laterPoints_.end());
  if (found == count(points_)) {
    points_.push_back(place);
    laterPoints_.emplace(key, found);
  }
  inPlane_.insert(found);
  return found;
}

/// A point of the plane that lies on one of the edges there becomes a point of that edge.
void Bodies::joinWhereTheyTouch(const Loops& polygons, const Wall<3>& plane) {
  std::vector<Edge> edges;
  for (int k = 0; k < polygons.size(); ++k) {
    for (const auto& [from, to] : edgesRound(polygons[k])) {
      if (from < to && sideOf(from, plane) == 0 && sideOf(to, plane) == 0) {
        edges.push_back({from, to});
      }
    }
  }
  for (const int point : inPlane_) {
    edges.push_back({point, point});
  }
  for (const auto& [edge, stops] : stopsOn<3>(edges, points_, tolerance_, Execution())) {
    int from = edge[0];
    for (const int stop : stops) {
      if (liesBetween(stop, {from, edge[1]})) {
        midpoints_.emplace(Edge{std::min(from, edge[1]), std::max(from, edge[1])}, stop);
        from = stop;
      }
    }
  }
}

void Bodies::splitEdgesOf(int face, const Wall<3>& plane) {
  const std::vector<int> corners = cornersOf(2 * face);
  for (const auto& [from, to] : edgesRound({corners.data(), count(corners)})) {
    if (sideOf(from, plane) * sideOf(to, plane) < 0) {
      midpoints_[{std::min(from, to), std::max(from, to)}] = pointInPlaneAt(
          crossingOf<3>(points_[from], plane.normal.dot(points_[from]) - plane.offset, points_[to],
                        plane.normal.dot(points_[to]) - plane.offset),
          {from, to});
    }
  }
}

/// Returns false for a face that is left on both sides, since it does not cross just twice.
bool Bodies::splitInTwo(int face, const Wall<3>& plane) {
  splitEdgesOf(face, plane);
  std::vector<int> corners = cornersOf(2 * face);
  const auto countOn = [&](int side) {
    return std::count_if(corners.begin(), corners.end(),
                         [&](int point) { return sideOf(point, plane) == side; });
  };
  if (countOn(-1) == 0 || countOn(1) == 0) {
    return true;
  }
  if (countOn(0) != 2) {
    return false;
  }
  const auto isInPlane = [&](int point) { return sideOf(point, plane) == 0; };
  std::rotate(corners.begin(), std::find_if(corners.begin(), corners.end(), isInPlane),
              corners.end());
  corners.push_back(corners[0]);
  const auto other = std::find_if(corners.begin() + 1, corners.end(), isInPlane);
  parts_[face] = {faces_.size(), faces_.size() + 2};
  faces_.add(std::vector<int>(corners.begin(), other + 1));
  faces_.add(std::vector<int>(other, corners.end()));
  return true;
}

/// A face that nearly lies in the plane may weave through it. A triangle does so only if its edges
/// were split before, and dividing it again might never end.
void Bodies::splitFace(int face, const Wall<3>& plane) {
  if (splitInTwo(face, plane)) {
    return;
  }
  const int first = faces_.size();
  for (const Triangle& triangle : trianglesOf(2 * face)) {
    faces_.add(triangle);
  }
  const int end = faces_.size();
  if (end > first + 1) {
    parts_[face] = {first, end};
    for (int part = first; part < end; ++part) {
      splitInTwo(part, plane);
    }
  }
}

std::array<Body, 2> Bodies::split(Body body, const Wall<3>& plane) {
  if (firstPoints_.empty()) {
    sortFirstPoints();
  }
  inPlane_.clear();
  const Loops before = polygonsOf(body);
  for (const int point : before.corners()) {
    if (sideOf(point, plane) == 0) {
      inPlane_.insert(point);
    }
  }
  for (const int side : body) {
    splitFace(side / 2, plane);
  }
  joinWhereTheyTouch(polygonsOf(body), plane);
  const Loops polygons = polygonsOf(body);
  std::array<Body, 2> halves;
  std::vector<Edge> rim;
  for (int k = 0; k < polygons.size(); ++k) {
    int sum = 0;
    Vector<3> area = Vector<3>::Zero();
    const std::vector<Edge> edges = edgesRound(polygons[k]);
    for (const auto& [from, to] : edges) {
      sum += sideOf(from, plane);
      area += areaVectorOf(Facet<3>{points_[polygons[k][0]], points_[from], points_[to]});
    }
    const bool isAbove = sum != 0 ? sum > 0 : area.dot(plane.normal) < 0;
    halves[isAbove ? 1 : 0].push_back(body[k]);
    if (isAbove) {
      rim.insert(rim.end(), edges.begin(), edges.end());
    }
  }
  // What the upper faces leave open is what closes the lower ones.
  const Loops section = PlanarRegion(std::move(rim), points_, tolerance_ / 4).convexPieces();
  for (int k = 0; k < section.size(); ++k) {
    halves[0].push_back(2 * faces_.size());
    halves[1].push_back(2 * faces_.size() + 1);
    faces_.add(section[k]);
  }
  return halves;
}

} // namespace powercells
