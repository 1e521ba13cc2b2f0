#include "shape/meshing/TetrahedraCut.h"

#include "diagram/CellShape.h"
#include "geometry/BoxTree.h"
#include "shape/cutting/CutCell.h"
#include "shape/cutting/DiagramNeighbours.h"
#include "shape/meshing/CutPoints.h"

#include <map>

namespace powercells {
namespace {

/// The faces of some tetrahedra, each once.
struct Skeleton {
  explicit Skeleton(const SimplexMesh<3, 4>& mesh) : facets{mesh.points, {}} {
    std::vector<std::pair<std::array<int, 3>, int>> faces;
    for (int k = 0; k < mesh.size(); ++k) {
      for (int corner = 0; corner < 4; ++corner) {
        std::array<int, 3> face = faceOpposite(corner, mesh.simplices[k]);
        const int sign = sortWithSign(face);
        faces.emplace_back(face, sign > 0 ? k : ~k);
      }
    }
    std::sort(faces.begin(), faces.end());
    for (const auto& [face, user] : faces) {
      if (facets.simplices.empty() || facets.simplices.back() != face) {
        facets.simplices.push_back(face);
        users.emplace_back();
      }
      users.back().push_back(user);
    }
  }

  Facets<3> facets;
  /// For each, its tetrahedra, with ~k for one that it faces into.
  std::vector<std::vector<int>> users;
};

std::vector<PieceCorner<3>> cornersFacingOut(const FacetPiece<3>& piece, bool isTurned) {
  std::vector<PieceCorner<3>> corners(piece.corners.begin(), piece.corners.end());
  for (int k = 0, size = count(corners); isTurned && k < size; ++k) {
    corners[k] = piece.corners[size - 1 - k];
    corners[k].line = piece.corners.round(2 * size - 2 - k).line;
  }
  return corners;
}

/// Each face is a fan from its lowest point, and the whole is cones from the lowest of all. So
/// neighbours agree on their faces, and no point is added.
void addConvexPart(const std::vector<std::vector<Edge>>& faces, int generator, Tetrahedra& mesh) {
  std::vector<int> lowest;
  lowest.reserve(faces.size());
  for (const std::vector<Edge>& edges : faces) {
    lowest.push_back((*std::min_element(edges.begin(), edges.end()))[0]);
  }
  const auto apex = std::min_element(lowest.begin(), lowest.end());
  for (int face = 0; face < count(faces); ++face) {
    for (const auto& [from, to] : faces[face]) {
      mesh.add({*apex, lowest[face], from, to}, generator);
    }
  }
}

/// The edges round each face of a part. The diagram's vertices are the points from `firstVertex`.
std::vector<std::vector<Edge>> facesOfPart(const std::vector<FacetPiece<3>>& pieces,
                                           const CutCell<3>& part, int firstVertex) {
  const auto indexOf = [&](int point) { return point >= 0 ? point : firstVertex + ~point; };
  std::vector<std::vector<Edge>> faces;
  for (const FacetPiece<3>& piece : pieces) {
    std::vector<Edge>& edges = faces.emplace_back();
    for (int k = 0; k < piece.corners.size(); ++k) {
      edges.push_back({piece.corners[k].point, piece.corners.round(k + 1).point});
    }
  }
  for (const CutCell<3>::Cap& cap : part.caps()) {
    std::vector<Edge>& edges = faces.emplace_back();
    for (const auto& [from, to] : cap.segments) {
      edges.push_back({indexOf(from.point), indexOf(to.point)});
    }
  }
  return faces;
}

} // namespace

Tetrahedra cutIntoCells(const SimplexMesh<3, 4>& filling, const Solid<3>& solid,
                        const PowerDiagram<3>& diagram, const Execution& execution) {
  const Skeleton skeleton(filling);
  const Facets<3>& facets = skeleton.facets;
  const BoxTree<3> tree(
      facets.size(), [&](int facet) { return facets.boundsOf(facet); }, execution);
  std::vector<Moments<3>> wholes(diagram.cellCount());
  DiagramNeighbours<3> neighbours(diagram);
  neighbours.update([&](const CellFaces<3>& faces) { wholes[faces.cell()] = shapeOf(faces); },
                    execution);
  FacetCut<3> cut;
  cut.update(neighbours, facets, tree.order(), execution);

  Tetrahedra mesh;
  mesh.points = numberCorners(cut, diagram, facets, execution);
  const int firstVertex = appendVertices(diagram, mesh.points);
  CutCell<3> part(diagram, solid);
  for (int cell = 0; cell < diagram.cellCount(); ++cell) {
    const auto addPart = [&](const std::vector<FacetPiece<3>>& pieces, const Moments<3>& whole) {
      execution.checkpoint();
      part.of(cell, {pieces.data(), count(pieces)}, whole);
      addConvexPart(facesOfPart(pieces, part, firstVertex), diagram.generatorOf(cell), mesh);
    };
    std::vector<std::vector<PieceCorner<3>>> corners;
    std::map<int, std::vector<FacetPiece<3>>> byTetrahedron;
    for (const FacetPiece<3>& piece : cut.piecesOf(cell)) {
      for (const int user : skeleton.users[piece.facet]) {
        auto& own = corners.emplace_back(cornersFacingOut(piece, user < 0));
        byTetrahedron[std::max(user, ~user)].push_back(
            {{own.data(), count(own)}, piece.facet, cell});
      }
    }
    // A tetrahedron that cuts a cell cannot hold all its vertices, so the whole is not needed.
    for (const auto& [tetrahedron, pieces] : byTetrahedron) {
      addPart(pieces, {});
    }
    if (byTetrahedron.empty() && !diagram.isEmpty(cell)) {
      addPart({}, wholes[cell]);
    }
  }
  return mesh;
}

} // namespace powercells
