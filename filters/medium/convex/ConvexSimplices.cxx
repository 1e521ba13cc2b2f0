#include "medium/convex/ConvexSimplices.h"

#include "geometry/SimplexMesh.h"

namespace powercells {
namespace {

/// Each face is a fan from a corner that both its cells choose, on whichever processes they are.
void addTetrahedraOf(const CellMesh<3>::Cell& cell, int generator, PieceMesh<3>& pieces) {
  const Vector<3> first = pieces.points[cell.points()[0]];
  Vector<3> sum = Vector<3>::Zero();
  for (int k = 0; k < cell.pointCount; ++k) {
    sum += pieces.points[cell.points()[k]] - first;
  }
  const int apex = count(pieces.points);
  pieces.points.emplace_back(first + sum / cell.pointCount);
  for (const int* face = cell.faces; face < cell.points(); face += *face + 1) {
    const Loops::Loop loop{face + 1, *face};
    const auto start = static_cast<int>(std::min_element(loop.begin(), loop.end(),
                                                         [&](int a, int b) {
                                                           return comesFirst<3>(pieces.points[a],
                                                                                pieces.points[b]);
                                                         }) -
                                        loop.begin());
    for (int k = 2; k < loop.size(); ++k) {
      pieces.add(std::array{apex, loop[start], loop.round(start + k - 1), loop.round(start + k)},
                 generator);
    }
  }
}

} // namespace

template <int D>
PieceMesh<D> simplicesOfConvexCells(const CellMesh<D>& mesh, const std::vector<int>& generators,
                                    const Execution& execution) {
  PieceMesh<D> pieces;
  pieces.kind = D == 2 ? PieceMesh<D>::Kind::Triangles : PieceMesh<D>::Kind::Tetrahedra;
  pieces.points.assign(mesh.points().begin(), mesh.points().end());
  for (const int generator : generators) {
    execution.checkpoint();
    const auto& cell = mesh.cellOf(generator);
    if constexpr (D == 3) {
      addTetrahedraOf(cell, generator, pieces);
    }
    for (int k = 2; D == 2 && k < cell.pointCount; ++k) {
      pieces.add(std::array{cell.points()[0], cell.points()[k - 1], cell.points()[k]}, generator);
    }
  }
  return pieces;
}

template PieceMesh<2> simplicesOfConvexCells(const CellMesh<2>&, const std::vector<int>&,
                                             const Execution&);
template PieceMesh<3> simplicesOfConvexCells(const CellMesh<3>&, const std::vector<int>&,
                                             const Execution&);

} // namespace powercells
