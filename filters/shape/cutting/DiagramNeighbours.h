#pragma once

#include "diagram/CellFaces.h"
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
    constexpr int blockSize = D == 2 ? 1024 : 128;
    this->reset(diagram_.sites(), diagram_.domain().resolution(), diagram_.cellCount(), blockSize);
    std::vector<CellFaces<D>> walkers(execution.threads(), CellFaces<D>(diagram_));
    execution.forEachBlock(diagram_.cellCount(), blockSize, [&](const Block& block) {
      this->fillLists(block, [&](int cell, std::vector<int>& sites) {
        for (const Face& face : walkers[block.worker].of(cell)) {
          if (!diagram_.sites().isWall(face.neighbour)) {
            sites.push_back(face.neighbour);
          }
        }
        if (visit) {
          visit(walkers[block.worker]);
        }
      });
    });
  }

  int generatorOf(int cell) const override { return diagram_.generatorOf(cell); }
  bool isKnownEmpty(int cell) const override { return diagram_.isEmpty(cell); }

private:
  const PowerDiagram<D>& diagram_;
};

} // namespace powercells
