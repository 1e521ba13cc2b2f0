#pragma once

#include "diagram/CellFaces.h"

#include <functional>
#include <vector>

namespace powercells {

/// This process's share of the cells of a diagram that was built afresh, as polygons or polyhedra
/// on WeldedPoints. Faces that the welding leaves without area are dropped.
template <int D>
class CellMesh {
public:
  struct Options {
    bool keepsNeighbours = false;
    /// Called on any thread with the faces of each cell, which spares finding them again.
    std::function<void(const CellFaces<D>&)> visit;
  };

  CellMesh() = default;
  CellMesh(const PowerDiagram<D>& diagram, const Execution& execution, const Options& options = {});

  struct Cell {
    /// In 3D, each face as its size followed by its points, wound outward.
    const int* faces;
    int facesLength;
    int pointCount;
    int faceCount;
    /// The faces that are not walls.
    int neighbourCount;

    /// Each point once. In 2D they run anticlockwise, and each starts a face.
    const int* points() const { return faces + facesLength; }
    /// The site beyond each face, if they were kept.
    const int* neighbours() const { return points() + pointCount; }
    bool isSolid() const { return faceCount > D; }
  };

  const Buffer<Vector<D>>& points() const { return points_; }
  const Cell& cellOf(int generator) const { return cells_[generator]; }

  // Whoever copies a large mesh can give its memory back on the way.

  void releasePoints() { points_ = Buffer<Vector<D>>(); }
  /// The cells of so many generators in a row lie together.
  int shelfLength() const { return shelfLength_; }
  /// Their faces, points and neighbours are then lost.
  void releaseShelf(int shelf);

private:
  Buffer<Vector<D>> points_;
  Buffer<Cell> cells_;
  int shelfLength_ = 1;
  /// What the cells point into.
  std::vector<std::vector<Buffer<int>>> shelves_;
};

} // namespace powercells
