#pragma once

#include "data/Arrays.h"
#include "geometry/Loops.h"
#include "support/Execution.h"

namespace powercells {

/// The cells of an output as loops of points: one for each face of a polyhedron or tetrahedron,
/// wound outward, and else one for each cell.
struct LoopMesh {
  /// With the cells of all the ranks.
  explicit LoopMesh(const Data& grid, const Ranks& ranks = oneRank);

  int size() const { return count(starts) - 1; }
  bool isSolid() const { return type == CellType::Polyhedron || type == CellType::Tetrahedron; }
  /// Its area in 2D. A face that is not flat is a fan round the mean of its corners.
  double volumeOf(int piece) const;

  CellType type = CellType::Empty;
  /// No two are equal, and they are in an order that depends on their places alone.
  std::vector<Point> points;
  Loops loops;
  /// Of each piece's loops.
  std::vector<int> starts{0};
  /// Empty for faces.
  std::vector<Id> seedIds;
};

Point meanOf(Loops::Loop loop, const std::vector<Point>& points);
/// Its length is the loop's area.
Point areaOf(Loops::Loop loop, const std::vector<Point>& points);

/// For each loop, the one that runs back round the same points, or −1.
std::vector<int> oppositesOf(const Loops& loops);

/// How a result repeats.
class Periods {
public:
  explicit Periods(const Arrays& fields);

  bool exist() const { return !repeats_.isZero(); }
  /// Places that are nearer than this are one.
  double tolerance() const { return tolerance_; }
  Point stepOf(const Eigen::Vector3i& shift) const { return edges_ * shift.cast<double>(); }
  Eigen::Vector3i shiftIn(const Point& step) const;

  /// For each place, the first of its copies among them.
  std::vector<int> firstCopiesOf(const std::vector<Point>& places,
                                 const Execution& execution) const;
  /// For each of some loops, the index among them of its copy, or −1.
  std::vector<int> twinsAmong(const std::vector<int>& chosen, const Loops& loops,
                              const std::vector<Point>& points, const Execution& execution) const;

private:
  Eigen::Matrix3d edges_;
  Eigen::Matrix3d inverse_;
  Point repeats_;
  double tolerance_;
};

} // namespace powercells
