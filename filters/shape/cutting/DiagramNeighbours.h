#pragma once

#include "diagram/CellFaces.h"
#include "diagram/CellNeighbours.h"
#include "shape/cutting/Neighbours.h"

#include <functional>

namespace powercells {

/// The sites beyond the faces of each cell of a diagram that is not periodic.
template <int D>
class DiagramNeighbours final : public Neighbours<D> {
public:
  /// Called on any thread with the faces of each cell, which spares finding them again.
  using Visit = std::function<void(const CellFaces<D>&)>;

  /// The diagram must outlive it.
  explicit DiagramNeighbours(const PowerDiagram<D>& diagram) : diagram_(diagram) {}

  void update(const Visit& visit, const Execution& execution) {
    fill<CellFaces<D>>(execution, [&](CellFaces<D>& faces, int cell, std::vector<int>& sites) {
      for (const Face& face : faces.of(cell)) {
        if (!diagram_.sites().isWall(face.neighbour)) {
          sites.push_back(face.neighbour);
        }
      }
      visit(faces);
    });
  }

  /// In 3D, where no faces are wanted.
  void update(const Execution& execution) {
    fill<CellNeighbours>(execution, [](CellNeighbours& walker, int cell, std::vector<int>& sites) {
      walker.appendTo(sites, cell);
    });
  }

  int generatorOf(int cell) const override { return diagram_.generatorOf(cell); }
  bool isKnownEmpty(int cell) const override { return diagram_.isEmpty(cell); }

private:
  template <typename Walker, typename AppendTo>
  void fill(const Execution& execution, const AppendTo& appendTo) {
    constexpr int blockSize = D == 2 ? 1024 : 128;
    this->reset(diagram_.sites(), diagram_.domain().resolution(), diagram_.cellCount(), blockSize);
    std::vector<Walker> walkers(execution.threads(), Walker(diagram_));
    execution.forEachBlock(diagram_.cellCount(), blockSize, [&](const Block& block) {
      this->fillLists(block, [&](int cell, std::vector<int>& sites) {
        appendTo(walkers[block.worker], cell, sites);
      });
    });
  }

  const PowerDiagram<D>& diagram_;
};

} // namespace powercells
