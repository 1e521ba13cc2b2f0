#include "density/ImageIntegration.h"

#include "density/CellIntegrator.h"
#include "diagram/CellShape.h"

#include <algorithm>
#include <cmath>

namespace powercells {
namespace {

/// Cells enough for about a quarter of a millisecond of work.
template <int D>
int cellsPerBlock(const Image<D>& image, int cellCount) {
  const double voxelsPerCell = image.voxels.template cast<double>().prod() / std::max(cellCount, 1);
  const double fragmentsPerCell = (D == 2 ? 3 : 8) * (3 + std::pow(voxelsPerCell, (D - 1.0) / D));
  return static_cast<int>(std::ceil(5000 / fragmentsPerCell));
}

/// Running sums carry the whole row, so a light cell far along a heavy row is a small difference of
/// large fluxes. This allows relative errors of about 1e-11 in mass and 1e-10 in energy.
template <int D>
bool isSwamped(const FluxSum<D>& sum, double volume, double largestValue) {
  return sum.massTerms > 1e5 * sum.moments.mass || sum.secondTerms > 1e6 * sum.moments.second ||
         sum.moments.mass < 1e-9 * largestValue * volume;
}

} // namespace

template <int D>
void integrateImage(const RowSums<D>& rows, double largestValue, const PowerDiagram<D>& diagram,
                    DiagramMoments<D>& moments, const Execution& execution) {
  const int cellCount = diagram.cellCount();
  const int blockSize = cellsPerBlock(rows.image(), cellCount);
  std::vector<CellFaces<D>> faceLists(execution.threads());
  std::vector<CellIntegrator<D>> integrators(execution.threads(), {diagram, rows});
  std::vector<Moments<D>> shapes(cellCount);
  std::vector<FluxSum<D>> sums(cellCount);

  // The earlier of two cells integrates their face. What it owes a later block waits in a list, so
  // that every sum is taken in one order.
  std::vector<std::vector<std::pair<int, FluxSum<D>>>> owed(blockCount(cellCount, blockSize));
  execution.forEachBlock(cellCount, blockSize, [&](const Block& block) {
    for (int cell = block.begin; cell < block.end; ++cell) {
      const std::vector<Face>& faces = faceLists[block.worker].of(diagram, cell);
      shapes[cell] = shapeOf(diagram, cell, faces);
      for (const Face& face : faces) {
        const int other = face.neighbour - diagram.siteOf(0);
        if (other >= 0 && other < cell) {
          continue;
        }
        const FluxSum<D> flux = integrators[block.worker].throughFace(cell, face);
        sums[cell] += flux;
        if (other > cell && other < cellCount) {
          const FluxSum<D> reversed =
              flux.reversed(diagram.positionOf(other) - diagram.positionOf(cell));
          if (other < block.end) {
            sums[other] += reversed;
          } else {
            owed[block.index].emplace_back(other, reversed);
          }
        }
      }
    }
  });
  for (const auto& list : owed) {
    for (const auto& [cell, flux] : list) {
      sums[cell] += flux;
    }
  }

  std::vector<int> swamped;
  moments.cells.resize(cellCount);
  moments.transportNoise = 0;
  for (int cell = 0; cell < cellCount; ++cell) {
    if (shapes[cell].mass > 0 && isSwamped(sums[cell], shapes[cell].mass, largestValue)) {
      swamped.push_back(cell);
    } else {
      moments.cells[diagram.generatorOf(cell)] = {shapes[cell], sums[cell].moments};
      moments.transportNoise = std::hypot(moments.transportNoise, epsilon * sums[cell].secondTerms);
    }
  }
  execution.forEachBlock(count(swamped), blockSize, [&](const Block& block) {
    for (int k = block.begin; k < block.end; ++k) {
      const int cell = swamped[k];
      const std::vector<Face>& faces = faceLists[block.worker].of(diagram, cell);
      moments.cells[diagram.generatorOf(cell)] = {
          shapes[cell], integrators[block.worker].inIsolation(cell, faces)};
    }
  });
}

template void integrateImage(const RowSums<2>&, double, const PowerDiagram<2>&, DiagramMoments<2>&,
                             const Execution&);
template void integrateImage(const RowSums<3>&, double, const PowerDiagram<3>&, DiagramMoments<3>&,
                             const Execution&);

} // namespace powercells
