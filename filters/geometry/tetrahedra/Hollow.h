#pragma once

#include "geometry/tetrahedra/Soundness.h"
#include "geometry/tetrahedra/Tetrahedra.h"

namespace powercells {

/// The space that the tetrahedra round a point, an edge or a face take up. Cones from one apex to
/// its walls can fill it anew. By the choice of apex that moves a point, collapses or splits an
/// edge, or flips, and inner faces always cancel as they did before.
class Hollow {
public:
  struct Wall {
    /// Wound outward.
    std::array<int, 3> face;
    /// Of the tetrahedron that stood on it.
    int generator;
  };

  /// Its members are those of the candidates that have all the points of the core.
  Hollow(const Tetrahedra& mesh, std::vector<int> core, const std::vector<int>& candidates);

  const std::vector<int>& core() const { return core_; }
  /// In the order of the candidates.
  const std::vector<int>& members() const { return members_; }
  const std::vector<Wall>& walls() const { return walls_; }

  /// Those that are not in the core.
  std::vector<int> points() const;

  Soundness coneOver(const std::array<int, 3>& face, const Vector<3>& apex) const;

  /// Whether the borders of the cells would move by no more than the slack, and no crack open.
  bool keepsItsBorders(const Vector<3>& apex, double slack) const;

  /// A step from a place to behind the wall that hides it most, so that the cone there has the
  /// least height. It is 0 if all have that.
  Vector<3> stepIntoView(const Vector<3>& place, double leastHeight) const;

private:
  Facet<3> cornersOf(const std::array<int, 3>& face) const;
  void findBorders();

  const Tetrahedra* mesh_;
  std::vector<int> core_;
  std::vector<int> members_;
  std::vector<Wall> walls_;
  /// The faces through the core that bound a cell, and those of them that bound the whole.
  std::vector<std::array<int, 3>> borders_;
  std::vector<std::array<int, 3>> outside_;
};

} // namespace powercells
