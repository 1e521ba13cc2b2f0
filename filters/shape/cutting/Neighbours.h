#pragma once

#include "diagram/CellFaces.h"
#include "support/Span.h"

#include <functional>

namespace powercells {

/// The sites beyond the faces of each cell, without the walls. It keeps its memory.
template <int D>
class Neighbours {
public:
  /// Called on any thread with the faces of each cell, which spares finding them again.
  using Visit = std::function<void(const CellFaces<D>&)>;

  void update(const PowerDiagram<D>& diagram, const Visit& visit, const Execution& execution) {
    constexpr int blockSize = D == 2 ? 1024 : 256;
    lists_.resize(diagram.cellCount());
    storage_.resize(blockCount(diagram.cellCount(), blockSize));
    std::vector<CellFaces<D>> walkers(execution.threads(), CellFaces<D>(diagram));
    execution.forEachBlock(diagram.cellCount(), blockSize, [&](const Block& block) {
      std::vector<int> sites = std::move(storage_[block.index]);
      sites.clear();
      for (int cell = block.begin; cell < block.end; ++cell) {
        const int before = count(sites);
        for (const Face& face : walkers[block.worker].of(cell)) {
          if (!diagram.sites().isWall(face.neighbour)) {
            sites.push_back(face.neighbour);
          }
        }
        lists_[cell].length = count(sites) - before;
        if (visit) {
          visit(walkers[block.worker]);
        }
      }
      for (int cell = block.begin, start = 0; cell < block.end; start += lists_[cell++].length) {
        lists_[cell].first = sites.data() + start;
      }
      storage_[block.index] = std::move(sites);
    });
  }

  Span<const int> of(int cell) const { return lists_[cell]; }

private:
  std::vector<Span<const int>> lists_;
  std::vector<std::vector<int>> storage_;
};

} // namespace powercells
