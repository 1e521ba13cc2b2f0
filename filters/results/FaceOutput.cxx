#include "results/FaceOutput.h"

#include "data/Arrays.h"
#include "geometry/SimplexMesh.h"
#include "results/CellGeometry.h"

#include <algorithm>

namespace powercells {
namespace {

/// Which of a cell's faces it is, or −1 if it has no area.
template <int D>
int positionIn(const typename CellMesh<D>::Cell& cell, const Interface<D>& face) {
  const int* found = std::find(cell.neighbours(), cell.neighbours() + cell.faceCount, face.site);
  return found < cell.neighbours() + cell.faceCount ? static_cast<int>(found - cell.neighbours())
                                                    : -1;
}

/// The size of a cell's face, and in 3D its points.
template <int D>
std::pair<int, const int*> cornersOf(const typename CellMesh<D>::Cell& cell, int position) {
  const int* face = cell.faces;
  for (int k = 0; D == 3 && k < position; ++k) {
    face += *face + 1;
  }
  return {D == 2 ? 2 : *face, face + 1};
}

} // namespace

template <int D>
void writeFaces(const Tessellation<D>& diagram, const std::vector<SeedId>& seedIds,
                const Frame& frame, Data& grid, const Execution& execution) {
  writePoints(diagram.mesh, frame, grid, execution);
  const std::vector<Interface<D>>& faces = diagram.faces.faces;
  std::vector<bool> isOwn(diagram.state.size());
  for (const int i : diagram.own) {
    isOwn[i] = true;
  }
  const auto isWritten = [&](const Interface<D>& face) {
    return isOwn[face.generator] && !face.isRepeat;
  };
  std::vector<int> sizes(faces.size());
  execution.forEach(count(faces), 1 << 14, [&](int k) {
    const auto& cell = diagram.mesh.cellOf(faces[k].generator);
    if (const int position = isWritten(faces[k]) ? positionIn(cell, faces[k]) : -1; position >= 0) {
      sizes[k] = cornersOf<D>(cell, position).first;
    }
  });
  std::vector<int> shown;
  Id* starts =
      allocate<Id>(grid.offsets, count(sizes) - std::count(sizes.begin(), sizes.end(), 0) + 1);
  starts[0] = 0;
  for (int k = 0; k < count(faces); ++k) {
    if (sizes[k] > 0) {
      starts[shown.size() + 1] = starts[shown.size()] + sizes[k];
      shown.push_back(k);
    }
  }

  const int rows = count(shown);
  Id* connectivity = allocate<Id>(grid.connectivity, starts[rows]);
  Id* ids = addArray<Id>(grid.cellArrays, "SeedIds", rows, 2);
  double* areas = addArray<double>(grid.cellArrays, "Area", rows);
  double* masses = addArray<double>(grid.cellArrays, "Mass", rows);
  const bool isReversed = D == 3 && frame.isMirrored();
  execution.forEach(rows, 1 << 13, [&](std::ptrdiff_t row) {
    const Interface<D>& face = faces[shown[row]];
    const auto& cell = diagram.mesh.cellOf(face.generator);
    const int position = positionIn(cell, face);
    const auto [size, corners] = cornersOf<D>(cell, position);
    for (int k = 0; k < size; ++k) {
      connectivity[starts[row] + (isReversed ? size - 1 - k : k)] =
          D == 2 ? cell.points()[(position + k) % cell.pointCount] : corners[k];
    }
    ids[2 * row] = seedIds[face.generator];
    ids[2 * row + 1] = face.neighbour < 0 ? face.neighbour
                       : face.neighbour < count(seedIds)
                           ? seedIds[face.neighbour]
                           : diagram.ghostIds[face.neighbour - count(seedIds)];
    areas[row] = face.area;
    masses[row] = diagram.faces.masses[shown[row]];
  });
  setCells(grid, D == 2 ? CellType::Line : CellType::Polygon);
  activate(grid.cellArrays, "Mass");
}

template <int D>
void measureFacesInTheWorld(Tessellation<D>& diagram, const Domain<D>& domain, const Frame& frame) {
  if (!frame.isStretched()) {
    return;
  }
  const auto units =
      Vector<D>::NullaryExpr([&](Eigen::Index axis) { return frame.unitOf(int(axis)); }).eval();
  const auto stretch = [&](const Vector<D>& normal, double& area, double& mass) {
    const double factor = normal.normalized().cwiseQuotient(units).norm();
    area *= factor;
    mass *= factor;
  };
  for (int k = 0; k < count(diagram.faces.faces); ++k) {
    Interface<D>& face = diagram.faces.faces[k];
    stretch(face.neighbour < 0 ? domain.walls()[-1 - face.neighbour].normal : face.step, face.area,
            diagram.faces.masses[k]);
  }
  for (int k = 0; diagram.pieces && k < count(diagram.pieces->areas); ++k) {
    Vector<D> normal = Vector<D>::Zero();
    diagram.pieces->template forEachSimplexOf<D>(
        k, [&](const Facet<D>& facet) { normal += areaVectorOf(facet); });
    stretch(normal, diagram.pieces->areas[k], diagram.pieces->masses[k]);
  }
}

POWERCELLS_INSTANTIATE(measureFacesInTheWorld);
POWERCELLS_INSTANTIATE(writeFaces);

} // namespace powercells
