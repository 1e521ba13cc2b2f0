#pragma once

#include "geometry/planar/PlanarRegion.h"

#include <optional>

namespace powercells {

/// Triangles that are changed in steps, none of which changes their topology.
///
/// An edge is *sharp* if it must stay a line of the mesh. All that do not join two triangles wound
/// alike are sharp.
class EditableSurface {
public:
  /// Winds each connected part one way. Edges that bend by more than the angle are sharp too.
  EditableSurface(Facets<3> facets, double featureAngle);

  /// Triangles that have been removed are still there, with the corners −1.
  const Facets<3>& facets() const { return facets_; }
  const Vector<3>& placeOf(int point) const { return facets_.points[point]; }
  double lengthOf(int a, int b) const { return (placeOf(a) - placeOf(b)).norm(); }
  const std::vector<int>& trianglesRound(int point) const { return round_[point]; }
  std::vector<int> trianglesAt(int a, int b) const;
  std::vector<int> neighboursOf(int point) const;

  const std::vector<int>& sharpNeighboursOf(int point) const { return sharp_[point]; }
  bool isSharp(int a, int b) const;
  /// Blunts the creases that have no loop and are shorter in all than they may be at their points.
  void bluntShortCreases(const std::vector<double>& leastLengths);

  // These two return the new point.
  int splitEdge(int a, int b, const Vector<3>& place);
  int splitTriangle(int triangle, const Vector<3>& place);

  /// Flips these edges, and then those round them, while that widens the smallest angles.
  void flipFrom(std::vector<Edge> edges);
  /// Flips an edge whose triangles lie in one plane, if the new ones do too.
  bool flipIfFlat(int a, int b);
  /// The edges of the triangles round a point.
  std::vector<Edge> edgesNear(int point) const;

  /// Moves a point into its neighbour, unless that would change the topology or fold the surface.
  /// A point with sharp edges must have at most two, and move along one.
  bool collapse(int point, int neighbour);

private:
  void windAlike();
  bool runsFrom(int triangle, int a, int b) const;
  int cornerOpposite(int triangle, int a, int b) const;
  Vector<3> areaOf(const Triangle& corners) const;
  double fatnessOf(const Triangle& corners) const;
  void setSharp(int a, int b, bool isSharp);
  int addPoint(const Vector<3>& place);
  void setTriangle(int triangle, const Triangle& corners);
  std::optional<Edge> flip(int a, int b, bool isForced);
  bool keepsTopology(int point, int neighbour) const;
  bool keepsShape(int point, int neighbour) const;

  Facets<3> facets_;
  std::vector<std::vector<int>> round_;
  std::vector<std::vector<int>> sharp_;
};

} // namespace powercells
