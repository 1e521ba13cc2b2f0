#include "results/SurfaceOutput.h"

#include "geometry/Welding.h"
#include "shape/remeshing/Remeshing.h"
#include "support/Error.h"

namespace powercells {
namespace {

/// From all processes, in an order that does not depend on their number.
template <int D>
DividedSurface dividedSurfaceOf(const Tessellation<D>& diagram, const Ranks& ranks) {
  const PieceMesh<D>& pieces = *diagram.pieces;
  std::vector<Vector<3>> points;
  std::vector<int> cells;
  for (int k = 0; k < pieces.size(); ++k) {
    if (std::binary_search(diagram.own.begin(), diagram.own.end(), pieces.generators[k])) {
      cells.push_back(pieces.generators[k]);
      for (const int point : pieces.loops[k]) {
        points.push_back(inSpace(pieces.points[point]));
      }
    }
  }
  DividedSurface surface{{ranks.gather(std::move(points)), {}}, {}};
  cells = ranks.gather(std::move(cells));
  const std::vector<int> indices = mergeEqualPoints(surface.facets.points);
  std::vector<std::pair<int, std::array<int, 3>>> triangles;
  for (std::size_t k = 0; k < cells.size(); ++k) {
    triangles.push_back({cells[k], {indices[3 * k], indices[3 * k + 1], indices[3 * k + 2]}});
  }
  std::sort(triangles.begin(), triangles.end());
  for (const auto& [cell, corners] : triangles) {
    if (corners[0] != corners[1] && corners[1] != corners[2] && corners[2] != corners[0]) {
      surface.cells.push_back(cell);
      surface.facets.simplices.push_back(corners);
    }
  }
  return surface;
}

} // namespace

template <int D>
void remesh(Tessellation<D>& diagram, const FilterRun& run) {
  std::vector<Vector<3>> generators;
  for (const Generator<D>& generator : diagram.state.generators) {
    generators.push_back(inSpace(generator.position));
  }
  const Remeshed mesh = remeshed(dividedSurfaceOf(diagram, run.execution.ranks()), generators,
                                 run.settings.FeatureAngle * std::acos(-1.0) / 180, run.execution);
  PieceMesh<D>& pieces = diagram.pieces.emplace();
  pieces.kind = PieceMesh<D>::Kind::Triangles;
  pieces.generatorsOfPoints = mesh.cells;
  for (const Vector<3>& point : mesh.facets.points) {
    pieces.points.emplace_back(point.head<D>());
  }
  for (const std::array<int, 3>& corners : mesh.facets.simplices) {
    pieces.add(corners, mesh.cells[corners[0]]);
  }
  *run.outputs.addField<int>("NumberOfAddedPoints") = mesh.addedCount;
  if (mesh.smoothAddedCount > 0) {
    run.warnings.push_back(
        text("The seeds are too few for the surface's thin parts, so the mesh has ",
             mesh.smoothAddedCount, " added points there. For an even mesh, ",
             "raise `NumberOfSeeds`."));
  }
}

POWERCELLS_INSTANTIATE(remesh);

} // namespace powercells
