#include "shape/meshing/SolidTetrahedra.h"

#include "geometry/tetrahedra/Soundness.h"
#include "geometry/tetrahedra/Untangling.h"
#include "shape/meshing/SolidFaces.h"
#include "shape/meshing/SolidPieces.h"
#include "shape/meshing/TetrahedraCut.h"

#include <numeric>
#include <optional>

namespace powercells {
namespace {

/// Of the solid as one cell. There is none if it has flaws.
std::optional<Tetrahedra> fillingOf(const Solid<3>& solid, const Domain<3>& box,
                                    const Execution& execution) {
  PowerDiagram<3> whole(box);
  whole.build({{box.centre(), 0}}, execution);
  Tetrahedra mesh = conesOf(facesWithin(solid, whole, execution), 1, box.resolution(), execution);
  return untangle(mesh, box.resolution(), execution).empty() ? std::optional(std::move(mesh))
                                                             : std::nullopt;
}

PieceMesh<3> asPieces(Tetrahedra mesh) {
  std::vector<int> order(mesh.size());
  std::iota(order.begin(), order.end(), 0);
  if (!std::is_sorted(mesh.generators.begin(), mesh.generators.end())) {
    std::stable_sort(order.begin(), order.end(),
                     [&](int a, int b) { return mesh.generators[a] < mesh.generators[b]; });
  }
  PieceMesh<3> pieces;
  pieces.kind = PieceMesh<3>::Kind::Tetrahedra;
  for (const int k : order) {
    pieces.add(inBestOrder(mesh, k), mesh.generators[k]);
  }
  pieces.points = std::move(mesh.points);
  return pieces;
}

} // namespace

/// Splitting a cell by planes takes a tolerance, and may fail beyond repair where features are
/// about that size. Cutting the solid's own tetrahedra takes none, but makes up to ten times as
/// many, so it comes second, and only where there is room.
PieceMesh<3> tetrahedraWithin(const Solid<3>& solid, const PowerDiagram<3>& diagram,
                              PieceMesh<3> faces, const Execution& execution) {
  const double resolution = diagram.domain().resolution();
  Tetrahedra mesh = conesOf(std::move(faces), diagram.generatorCount(), resolution, execution);
  std::set<int> flaws = untangle(mesh, resolution, execution);
  if (!flaws.empty() && mesh.size() <= 1000000) {
    if (const std::optional<Tetrahedra> filling = fillingOf(solid, diagram.domain(), execution)) {
      Tetrahedra other = cutIntoCells(*filling, solid, diagram, execution);
      if (std::set<int> own = untangle(other, resolution, execution); own.size() < flaws.size()) {
        mesh = std::move(other);
        flaws = std::move(own);
      }
    }
  }
  PieceMesh<3> pieces = asPieces(std::move(mesh));
  pieces.flawCount = static_cast<int>(flaws.size());
  return pieces;
}

PieceMesh<3> simplicesOf(PieceMesh<3> faces, int generatorCount, double resolution,
                         const Execution& execution) {
  Tetrahedra mesh = conesOf(std::move(faces), generatorCount, resolution, execution);
  const int flawCount = count(untangle(mesh, resolution, execution));
  PieceMesh<3> pieces = asPieces(std::move(mesh));
  pieces.flawCount = flawCount;
  return pieces;
}

} // namespace powercells
