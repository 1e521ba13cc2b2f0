#include "shape/meshing/SurfacePieces.h"

#include "geometry/SimplexIntegrals.h"
#include "geometry/planar/PlanarRegion.h"
#include "shape/cutting/DiagramNeighbours.h"
#include "shape/meshing/Bodies.h"
#include "shape/meshing/CutPoints.h"
#include "support/DisjointSets.h"

#include <tuple>

namespace powercells {

SurfacePieces::SurfacePieces(const Surface& surface, const PowerDiagram<3>& diagram,
                             const Execution& execution)
    : surface_(surface), diagram_(diagram) {
  DiagramNeighbours<3> neighbours(diagram);
  neighbours.update(execution);
  FacetCut<3> cut;
  cut.update(neighbours, surface.facets(), surface.tree().boxes().order(), execution);
  polygons_.points = numberCorners(cut, diagram, surface.facets(), execution);
  weldPolygons(cut);
}

void SurfacePieces::weldPolygons(const FacetCut<3>& cut) {
  DisjointSets sets(polygons_.points.size());
  std::vector<std::pair<int, int>> byGenerator;
  for (const FacetPiece<3>& piece : cut.pieces()) {
    byGenerator.emplace_back(diagram_.generatorOf(piece.cell), count(byGenerator));
    for (int k = 0; k < piece.corners.size(); ++k) {
      if (const PieceCorner<3>& next = piece.corners.round(k + 1);
          (next.position - piece.corners[k].position).norm() <= diagram_.domain().resolution()) {
        sets.join(piece.corners[k].point, next.point);
      }
    }
  }
  std::sort(byGenerator.begin(), byGenerator.end());
  std::vector<int> loop;
  for (const auto& [generator, index] : byGenerator) {
    const FacetPiece<3>& piece = cut.pieces()[index];
    loop.clear();
    for (const PieceCorner<3>& corner : piece.corners) {
      if (const int point = sets.leastWith(corner.point);
          std::find(loop.begin(), loop.end(), point) == loop.end()) {
        loop.push_back(point);
      }
    }
    if (loop.size() > 2) {
      polygons_.add(loop, generator);
      facets_.push_back(piece.facet);
    }
  }
}

PieceMesh<3> SurfacePieces::cells() const {
  PieceMesh<3> pieces = polygons_;
  std::vector<Vector<3>> positions(diagram_.generatorCount());
  for (int cell = 0; cell < diagram_.cellCount(); ++cell) {
    positions[diagram_.generatorOf(cell)] = diagram_.positionOf(cell);
  }
  for (int piece = 0; piece < pieces.size(); ++piece) {
    Moments<3> shape;
    Moments<3> mass;
    pieces.forEachSimplexOf<3>(piece, [&](const Facet<3>& corners) {
      surface_.addMoments(facets_[piece], corners, positions[pieces.generators[piece]], shape,
                          mass);
    });
    pieces.moments.emplace_back(shape, mass);
  }
  return pieces;
}

PieceMesh<3> SurfacePieces::triangles() const {
  PieceMesh<3> pieces;
  pieces.kind = PieceMesh<3>::Kind::Triangles;
  pieces.points = polygons_.points;
  for (int piece = 0; piece < polygons_.size(); ++piece) {
    for (const Triangle& triangle : PlanarRegion(edgesRound(polygons_.loops[piece]), pieces.points,
                                                 diagram_.domain().resolution() / 4)
                                        .triangles()) {
      pieces.add(triangle, polygons_.generators[piece]);
    }
  }
  return pieces;
}

PieceMesh<3> SurfacePieces::borders() const {
  // An edge's ends rising, its generator, its polygon, and the point at which it starts there.
  std::vector<std::tuple<Edge, int, int, int>> uses;
  for (int piece = 0; piece < polygons_.size(); ++piece) {
    for (const auto& [from, to] : edgesRound(polygons_.loops[piece])) {
      uses.emplace_back(Edge{std::min(from, to), std::max(from, to)}, polygons_.generators[piece],
                        piece, from);
    }
  }
  std::sort(uses.begin(), uses.end());
  // The generators on both sides, and the use.
  std::vector<std::array<int, 3>> found;
  for (int first = 0, next = 1; first < count(uses); first = next++) {
    const int own = std::get<1>(uses[first]);
    for (; next < count(uses) && std::get<0>(uses[next]) == std::get<0>(uses[first]); ++next) {
      if (std::get<1>(uses[next]) != std::get<1>(uses[next - 1])) {
        found.push_back({own, std::get<1>(uses[next]), first});
      }
    }
    if (next == first + 1) {
      found.push_back({own, -1, first});
    }
  }
  std::sort(found.begin(), found.end());
  PieceMesh<3> lines;
  lines.kind = PieceMesh<3>::Kind::Lines;
  lines.points = polygons_.points;
  for (const auto& [own, beyond, use] : found) {
    const auto& [ends, generator, piece, from] = uses[use];
    const Vector<3>& a = lines.points[ends[0]];
    const Vector<3>& b = lines.points[ends[1]];
    lines.add(Edge{from, ends[0] + (ends[1] - from)}, own);
    lines.beyond.push_back(beyond);
    lines.areas.push_back((b - a).norm());
    lines.masses.push_back((b - a).norm() * surface_.densityAt(facets_[piece], (a + b) / 2));
  }
  return lines;
}

} // namespace powercells
