#pragma once

#include "curved/space/Contest.h"
#include "curved/space/SpaceCell.h"
#include "curved/space/TetrahedronCut.h"

namespace powercells {

/// Gives a cell its share of a small box that borders or walls cross.
///
/// The box is six tetrahedra, on which each rival's lead is taken for linear. That makes
/// polyhedra. On each of their faces, a layer of signed thickness then makes up the way to the true
/// border, by a step of Newton's method. So the error falls as the fourth power of the box's size.
class LeafRule {
public:
  /// Both must outlive it.
  LeafRule(const CurvedProblem<3>& problem, const Contest& contest)
      : problem_(problem), contest_(contest) {}

  /// The box is in grid units, and lies in one voxel unless it has no mass. For density 1 the cell
  /// gets only its boundary, which is closed if all its boxes are alike.
  void add(const Box<3>& box, const Entrants& entrants, int site, CurvedCell<3>& cell);

private:
  bool cutTetrahedron(const std::array<int, 4>& corners);
  void addVolume(CurvedCell<3>& cell);
  void addFace(const TetrahedronCut::Bound& bound, CurvedCell<3>& cell);
  double thicknessAt(const Vector<3>& place, const Contest::Site& rival, const Vector<3>& normal,
                     double steepness) const;
  double densityAt(const Vector<3>& place) const;

  const CurvedProblem<3>& problem_;
  const Contest& contest_;
  TetrahedronCut cut_;

  // Of the present box.
  struct Rival {
    /// At the corners, and positive where it wins.
    std::array<double, 8> values;
    /// Its site, or −1 for a wall.
    int site;
  };
  std::vector<Rival> rivals_;
  int site_ = 0;
  /// From the site to its generator.
  Vector<3> offset_;
  std::array<Vector<3>, 8> corners_;
  std::optional<GridIndex<3>> voxel_;
  /// Of the present tetrahedron, from its first corner.
  Eigen::Matrix3d edges_;
};

} // namespace powercells
