#include "medium/convex/ConvexSimplices.h"

#include <algorithm>

namespace powercells {
namespace {

/// Where an edge lies in a wall but for rounding, the wall cuts it anywhere. Such a point in the
/// middle of a straight edge is left out, or its simplices would be flat.
template <int D>
void findTrueCorners(const Loops::Loop& loop, const std::vector<Vector<D>>& points,
                     double resolution, std::vector<int>& corners) {
  corners.clear();
  for (int k = 0; k < loop.size(); ++k) {
    const Vector<D> back = points[loop.round(k + loop.size() - 1)] - points[loop[k]];
    const Vector<D> ahead = points[loop.round(k + 1)] - points[loop[k]];
    const Vector<D> along = (ahead - back).normalized();
    // Edges that are hardly longer than the resolution have no sure direction.
    if ((ahead - ahead.dot(along) * along).norm() > resolution ||
        std::min(back.norm(), ahead.norm()) < 30 * resolution) {
      corners.push_back(loop[k]);
    }
  }
}

/// Each face is a fan from a corner that both its cells choose, on whichever processes or in
/// whichever periods they are.
void addTetrahedraOf(const CellMesh<3>::Cell& cell, int generator, double resolution,
                     PieceMesh<3>& pieces) {
  const Vector<3> first = pieces.points[cell.points()[0]];
  Vector<3> sum = Vector<3>::Zero();
  for (int k = 0; k < cell.pointCount; ++k) {
    sum += pieces.points[cell.points()[k]] - first;
  }
  const int apex = count(pieces.points);
  pieces.points.emplace_back(first + sum / cell.pointCount);
  // No edge of a lattice is level along this direction, so rounding does not sway the choice.
  const Vector<3> up(0.7548776662466927, 0.5698402909980532, 0.3247179572447460);
  const auto isLower = [&](int a, int b) {
    return up.dot(pieces.points[a] - pieces.points[b]) < 0;
  };
  std::vector<int> corners;
  for (const int* face = cell.faces; face < cell.points(); face += *face + 1) {
    findTrueCorners<3>({face + 1, *face}, pieces.points, resolution, corners);
    const Loops::Loop loop{corners.data(), count(corners)};
    const auto start =
        static_cast<int>(std::min_element(loop.begin(), loop.end(), isLower) - loop.begin());
    for (int k = 2; k < loop.size(); ++k) {
      pieces.add(std::array{apex, loop[start], loop.round(start + k - 1), loop.round(start + k)},
                 generator);
    }
  }
}

} // namespace

template <int D>
PieceMesh<D> simplicesOfConvexCells(const CellMesh<D>& mesh, const std::vector<int>& generators,
                                    double resolution, const Execution& execution) {
  PieceMesh<D> pieces;
  pieces.kind = D == 2 ? PieceMesh<D>::Kind::Triangles : PieceMesh<D>::Kind::Tetrahedra;
  pieces.points.assign(mesh.points().begin(), mesh.points().end());
  for (const int generator : generators) {
    execution.checkpoint();
    const auto& cell = mesh.cellOf(generator);
    if constexpr (D == 3) {
      addTetrahedraOf(cell, generator, resolution, pieces);
    } else {
      std::vector<int> corners;
      findTrueCorners<2>({cell.points(), cell.pointCount}, pieces.points, resolution, corners);
      for (int k = 2; k < count(corners); ++k) {
        pieces.add(std::array{corners[0], corners[k - 1], corners[k]}, generator);
      }
    }
  }
  return pieces;
}

template PieceMesh<2> simplicesOfConvexCells(const CellMesh<2>&, const std::vector<int>&, double,
                                             const Execution&);
template PieceMesh<3> simplicesOfConvexCells(const CellMesh<3>&, const std::vector<int>&, double,
                                             const Execution&);

} // namespace powercells
