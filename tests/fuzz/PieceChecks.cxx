#include "fuzz/PieceChecks.h"

#include "fuzz/Choices.h"
#include "geometry/tetrahedra/Tetrahedra.h"
#include "lifting/predicates/Determinant.h"

#include <map>
#include <set>

namespace powercells::testing {
namespace {

/// Rounding would swamp that of a needle.
template <int D>
double exactConeVolume(const Vector<D>& apex, const Facet<D>& facet) {
  Rectangle<Dyadic, D> spokes;
  for (int k = 0; k < D; ++k) {
    for (int axis = 0; axis < D; ++axis) {
      spokes[k][axis] = Dyadic::difference(facet[k][axis], apex[axis]);
    }
  }
  const Dyadic volume = determinant<Dyadic>(spokes);
  return volume.sign() == 0 ? 0 : quotient(volume, Dyadic(D == 2 ? 2 : 6));
}

/// The signed size of a piece, which must be closed.
template <int D>
double sizeOfPiece(const PieceMesh<D>& mesh, int piece) {
  double size = 0;
  if (mesh.kind != PieceMesh<D>::Kind::Polyhedra) {
    mesh.template forEachSimplexOf<D + 1>(piece, [&](const Corners<D, D + 1>& simplex) {
      Facet<D> base;
      std::copy_n(simplex.begin() + 1, D, base.begin());
      size += exactConeVolume<D>(simplex[0], base);
    });
    return size;
  }
  std::map<std::pair<int, int>, int> balance;
  const Vector<D>& apex = mesh.points[mesh.loops[mesh.firstLoopOf(piece)][0]];
  for (int face = mesh.firstLoopOf(piece); face < mesh.loopEnds[piece]; ++face) {
    const Loops::Loop loop = mesh.loops[face];
    require(std::set(loop.begin(), loop.end()).size() == std::size_t(loop.size()),
            "faces that repeat no point");
    for (int k = 0; k < loop.size(); ++k) {
      balance[std::minmax(loop[k], loop.round(k + 1))] += loop[k] < loop.round(k + 1) ? 1 : -1;
    }
    mesh.template forEachSimplexOf<D>(
        face, [&](const Facet<D>& facet) { size += exactConeVolume<D>(apex, facet); });
  }
  require(std::all_of(balance.begin(), balance.end(), [](auto edge) { return edge.second == 0; }),
          "closed pieces");
  return size;
}

Loops facesOfTetrahedra(const PieceMesh<3>& mesh) {
  Loops faces;
  for (int k = 0; k < mesh.size(); ++k) {
    const Loops::Loop ids = mesh.loops[k];
    for (int corner = 0; corner < 4; ++corner) {
      faces.add(faceOpposite(corner, {ids[0], ids[1], ids[2], ids[3]}));
    }
  }
  return faces;
}

} // namespace

template <int D>
void checkPieces(const Tessellation<D>& cells, double volume) {
  std::vector<double> sizes(cells.state.size());
  for (int piece = 0; piece < cells.pieces->size(); ++piece) {
    const double size = sizeOfPiece(*cells.pieces, piece);
    require(size > 0 || cells.pieces->flawCount > 0, "pieces wound outward");
    sizes[cells.pieces->generators[piece]] += size;
  }
  for (int i = 0; i < count(sizes); ++i) {
    require(std::abs(sizes[i] - cells.state.cell(i).volume) < 1e-10 * volume, "the pieces' volume");
    sizes[0] += i > 0 ? sizes[i] : 0;
  }
  require(std::abs(sizes[0] - volume) < 1e-10 * volume, "the shape's volume");
}

/// An inner face that was left unmatched would add to the area.
void checkFacesMatch(const PieceMesh<3>& mesh, const Facets<3>& boundary) {
  const bool hasTetrahedra = mesh.kind == PieceMesh<3>::Kind::Tetrahedra;
  const Loops faces = hasTetrahedra ? facesOfTetrahedra(mesh) : mesh.loops;
  std::map<std::vector<int>, std::array<int, 2>> uses;
  for (int k = 0; k < faces.size(); ++k) {
    std::vector<int> face(faces[k].begin(), faces[k].end());
    std::rotate(face.begin(), std::min_element(face.begin(), face.end()), face.end());
    const bool isTurned = face[1] > face.back();
    std::reverse(face.begin() + 1, isTurned ? face.end() : face.begin() + 1);
    require(++uses[face][isTurned ? 1 : 0] == 1 || !hasTetrahedra,
            "one tetrahedron on each side of a face");
  }
  double area = 0;
  for (int facet = 0; facet < boundary.size(); ++facet) {
    area += measureOf<3, 3>(boundary.cornersOf(facet));
  }
  double unmatched = 0;
  for (const auto& [face, sides] : uses) {
    for (int k = 2; sides[0] != sides[1] && k < count(face); ++k) {
      unmatched +=
          measureOf<3, 3>({mesh.points[face[0]], mesh.points[face[k - 1]], mesh.points[face[k]]});
    }
  }
  require(std::abs(unmatched - area) < 1e-9 * area, "inner faces that match");
}

template void checkPieces(const Tessellation<2>&, double);
template void checkPieces(const Tessellation<3>&, double);

} // namespace powercells::testing
