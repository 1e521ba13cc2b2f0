#include "density/ImageIntegration.h"

#include "density/CellIntegrator.h"
#include "diagram/CellShape.h"

#include <algorithm>
#include <cmath>

namespace powercells {
namespace {

/// Cells enough for about a quarter of a millisecond of work.
template <int D>
int blockSizeFor(const Image<D>& image, int cellCount) {
  const double voxelsPerCell = image.voxels.template cast<double>().prod() / std::max(cellCount, 1);
  const double fragmentsPerCell = (D == 2 ? 3 : 8) * (3 + std::pow(voxelsPerCell, (D - 1.0) / D));
  return static_cast<int>(std::ceil(5000 / fragmentsPerCell));
}

template <int D>
class ImageIntegration {
public:
  ImageIntegration(const RowSums<D>& rows, const Domain<D>& domain, const PowerDiagram<D>& diagram,
                   const Execution& execution)
      : diagram_(diagram), execution_(execution),
        blockSize_(blockSizeFor(rows.image(), diagram.cellCount())),
        integrators_(execution.threads(), {diagram, domain, rows}), shapes_(diagram.cellCount()),
        sums_(diagram.cellCount()), firstSections_(diagram.cellCount()) {
    execution.forEachBlock(rows.hasSections() ? diagram.cellCount() : 0, 1024,
                           [&](const Block& block) {
                             for (int cell = block.begin; cell < block.end; ++cell) {
                               integrators_[block.worker].enter(cell);
                               firstSections_[cell] = integrators_[block.worker].firstSection();
                             }
                           });
  }

  /// The earlier of two cells integrates their face. What it owes a later block waits in a list, so
  /// that every sum is taken in one order.
  void sumFluxes() {
    std::vector<Debts> owed(blockCount(diagram_.cellCount(), blockSize_));
    execution_.forEachBlock(diagram_.cellCount(), blockSize_, [&](const Block& block) {
      for (int cell = block.begin; cell < block.end; ++cell) {
        sumFaces(cell, block, owed[block.index]);
      }
    });
    for (const Debts& debts : owed) {
      for (const auto& [cell, flux] : debts) {
        sums_[cell] += flux;
      }
    }
  }

  void finish(double largestValue, DiagramMoments<D>& moments) {
    std::vector<int> swamped;
    moments.setSize(diagram_.generatorCount());
    double squaredNoise = 0;
    for (int cell = 0; cell < diagram_.cellCount(); ++cell) {
      if (shapes_[cell].mass > 0 && sums_[cell].isSwamped(shapes_[cell].mass, largestValue)) {
        swamped.push_back(cell);
      } else if (const int generator = diagram_.generatorOf(cell); generator >= 0) {
        moments.cells[generator] = {shapes_[cell], sums_[cell].moments};
        squaredNoise +=
            largestValue > 0 ? std::pow(epsilon * sums_[cell].secondTerms / largestValue, 2) : 0;
      }
    }
    moments.transportNoise = largestValue * std::sqrt(squaredNoise);
    execution_.forEachBlock(count(swamped), blockSize_, [&](const Block& block) {
      CellIntegrator<D>& integrator = integrators_[block.worker];
      for (int k = block.begin; k < block.end; ++k) {
        integrator.enter(swamped[k]);
        moments.cells[diagram_.generatorOf(swamped[k])] = {shapes_[swamped[k]],
                                                           integrator.inIsolation()};
      }
    });
  }

private:
  using Debts = std::vector<std::pair<int, FluxSum<D>>>;

  void sumFaces(int cell, const Block& block, Debts& debts) {
    CellIntegrator<D>& integrator = integrators_[block.worker];
    const CellFaces<D>& faces = integrator.enter(cell);
    shapes_[cell] = shapeOf(faces);
    for (const Face& face : faces) {
      // A neighbour in another period or section sees another field, so it does not share the face.
      const int other = face.neighbour - diagram_.siteOf(0);
      if (other < 0 || other >= diagram_.cellCount() ||
          firstSections_[other] != firstSections_[cell] ||
          diagram_.isAcrossASeam(cell, face.neighbour)) {
        sums_[cell] += integrator.throughFace(face, firstSections_[cell]);
      } else if (other > cell) {
        const FluxSum<D> flux = integrator.throughFace(face, firstSections_[cell]);
        sums_[cell] += flux;
        const FluxSum<D> reversed =
            flux.reversed(diagram_.positionOf(other) - diagram_.positionOf(cell));
        if (other < block.end) {
          sums_[other] += reversed;
        } else {
          debts.emplace_back(other, reversed);
        }
      }
    }
  }

  const PowerDiagram<D>& diagram_;
  const Execution& execution_;
  int blockSize_;
  std::vector<CellIntegrator<D>> integrators_;
  std::vector<Moments<D>> shapes_;
  std::vector<FluxSum<D>> sums_;
  std::vector<int> firstSections_;
};

} // namespace

template <int D>
void integrateImage(const RowSums<D>& rows, double largestValue, const Domain<D>& domain,
                    const PowerDiagram<D>& diagram, DiagramMoments<D>& moments,
                    const Execution& execution) {
  ImageIntegration<D> integration(rows, domain, diagram, execution);
  integration.sumFluxes();
  integration.finish(largestValue, moments);
}

POWERCELLS_INSTANTIATE(integrateImage);

} // namespace powercells
