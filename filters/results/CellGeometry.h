#pragma once

#include "data/Cells.h"
#include "data/Frame.h"
#include "diagram/CellMesh.h"
#include "geometry/Loops.h"

namespace powercells {

template <int D, typename PointAt>
void writePoints(int pointCount, const PointAt& pointAt, const Frame& frame, Data& grid,
                 const Execution& execution) {
  double* coordinates = allocate<double>(grid.points, pointCount, 3);
  execution.forEach(pointCount, 1 << 15, [&](Id k) {
    Point::Map(coordinates + 3 * k) = frame.toWorld<D>(pointAt(static_cast<int>(k)));
  });
}

template <int D>
void writePoints(const CellMesh<D>& mesh, const Frame& frame, Data& grid,
                 const Execution& execution) {
  writePoints<D>(
      count(mesh.points()), [&](int k) { return mesh.points()[k]; }, frame, grid, execution);
}

/// Makes an array of where each item's values start among those of all, and then their total.
template <typename Length>
Id* writeStarts(int itemCount, const Length& lengthOf, Array& array, const Execution& execution) {
  Id* starts = allocate<Id>(array, itemCount + 1);
  starts[0] = 0;
  execution.forEach(itemCount, 1 << 15, [&](int k) { starts[k + 1] = lengthOf(k); });
  std::partial_sum(starts, starts + itemCount + 1, starts);
  return starts;
}

/// The faces of each are a range of the loops. Their points are renumbered, if indices are given.
void writePolyhedra(int cellCount, const std::function<std::pair<int, int>(int row)>& rangeOf,
                    const Loops& loops, const std::vector<int>& indices, bool isMirrored,
                    Data& grid, const Execution& execution);

/// Gives the grid the mesh's points, and a polygon or polyhedron for each of these generators,
/// which rise. The mesh is freed as the grid is filled.
template <int D>
void writeCellGeometry(CellMesh<D> mesh, const std::vector<int>& generators, const Frame& frame,
                       Data& grid, const Execution& execution);

} // namespace powercells
