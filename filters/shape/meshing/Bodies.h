#pragma once

#include "geometry/Loops.h"
#include "geometry/SimplexMesh.h"
#include "lifting/predicates/Sites.h"

#include <map>
#include <set>

namespace powercells {

/// A closed set of faces. Each is 2 × its index, plus 1 if it is seen from behind.
using Body = std::vector<int>;

/// Convex faces in space, which bodies share. When one body is split by a plane, the others get the
/// new points and the parts of its faces too, so that all still meet face to face. A body may touch
/// itself, even in the middle of a face.
class Bodies {
public:
  /// A point nearer to a plane than the tolerance lies in it.
  Bodies(std::vector<Vector<3>> points, Loops faces, double tolerance)
      : points_(std::move(points)), faces_(std::move(faces)), firstCount_(faces_.size()),
        tolerance_(tolerance) {}

  const std::vector<Vector<3>>& points() const { return points_; }
  double tolerance() const { return tolerance_; }

  /// The polygons that a body has now, wound outward. It is given the parts of faces that were
  /// split.
  Loops polygonsOf(Body& body) const;
  /// The same for output, where none may pass a point twice.
  void addSimplePolygonsOf(Body& body, Loops& polygons) const;

  /// The parts below and above the plane. One may be empty.
  std::array<Body, 2> split(Body body, const Wall<3>& plane);

  /// The one of the first faces that a face is part of, or −1 if a split made it.
  int originOf(int face) const;

  /// Both sides of a face get the same ones.
  std::vector<std::array<int, 3>> trianglesOf(int side) const;

private:
  void takePartsOfFaces(Body& body) const;
  void appendEdge(int from, int to, std::vector<int>& loop) const;
  std::vector<int> cornersOf(int side) const;
  int sideOf(int point, const Wall<3>& plane) const;
  void sortFirstPoints();
  bool liesBetween(int point, const Edge& edge) const;
  int pointInPlaneAt(const Vector<3>& place, const Edge& edge);
  void joinWhereTheyTouch(const Loops& polygons, const Wall<3>& plane);
  void splitEdgesOf(int face, const Wall<3>& plane);
  bool splitInTwo(int face, const Wall<3>& plane);
  void splitFace(int face, const Wall<3>& plane);

  std::vector<Vector<3>> points_;
  Loops faces_;
  int firstCount_;
  double tolerance_;
  /// For an edge with rising ends, the point at which it was split.
  std::map<Edge, int> midpoints_;
  /// For a face that was split, the first of its parts and the end of them.
  std::map<int, std::array<int, 2>> parts_;
  /// The body's points in the plane that is splitting it.
  std::set<int> inPlane_;
  /// The points of all bodies, by a coordinate: those that there were at the first split, in order,
  /// and those made since.
  std::vector<std::pair<double, int>> firstPoints_;
  std::multimap<double, int> laterPoints_;
};

/// The edges round a polygon.
std::vector<Edge> edgesRound(Loops::Loop loop);

} // namespace powercells
