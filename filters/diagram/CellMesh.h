#pragma once

#include "diagram/PowerDiagram.h"

#include <vector>

namespace powercells {

/// The cells as polygons or polyhedra on shared points, for output.
///
/// Ties put several vertices of the diagram at one place. Those joined by an edge shorter than the
/// domain's resolution are one point here, and the faces that this leaves without area are dropped.
template <int D>
class CellMesh {
public:
  CellMesh(const PowerDiagram<D>& diagram, const Execution& execution);

  struct Cell {
    /// Each point once; in 2D, anticlockwise.
    const int* points;
    int pointCount;
    /// In 3D, each face as its size followed by its points, wound outward.
    const int* faces;
    int facesLength;
    int faceCount;
    /// The faces that are not walls.
    int neighbourCount;

    bool isSolid() const { return faceCount > D; }
  };

  const std::vector<Vector<D>>& points() const { return points_; }
  const Cell& cellOf(int generator) const { return cells_[generator]; }

private:
  void numberPoints(const PowerDiagram<D>& diagram, const Execution& execution);

  std::vector<Vector<D>> points_;
  std::vector<Cell> cells_;
  /// What the cells point into, for each block of cells.
  std::vector<std::vector<int>> storage_;
};

} // namespace powercells
