#include "shape/cutting/FacetCut.h"

#include <numeric>

namespace powercells {
namespace {

/// Goes through the cells that have a piece of a facet. Each thread needs its own.
template <int D>
class FacetWalker {
public:
  FacetWalker(const PowerDiagram<D>& diagram, const Neighbours<D>& neighbours)
      : clipper_(diagram, neighbours), firstSite_(diagram.siteOf(0)),
        lastFacetIn_(diagram.cellCount(), -1) {}

  /// Returns the cell of its first corner. The pieces do not yet point to their corners.
  int cut(const Facet<D>& facet, int index, int start, std::vector<PieceCorner<D>>& corners,
          std::vector<FacetPiece<D>>& pieces) {
    const int first = clipper_.ownerOfFirstCorner(facet, start);
    lastFacetIn_[first] = index;
    for (waiting_.assign(1, first); !waiting_.empty();) {
      const int cell = waiting_.back();
      waiting_.pop_back();
      const int size = clipper_.clip(facet, cell, corners);
      if (size > 0) {
        pieces.push_back({{nullptr, size}, index, cell});
      }
      for (auto corner = corners.end() - size; corner != corners.end(); ++corner) {
        if (corner->line >= 0 &&
            std::exchange(lastFacetIn_[corner->line - firstSite_], index) != index) {
          waiting_.push_back(corner->line - firstSite_);
        }
      }
    }
    return first;
  }

private:
  FacetClipper<D> clipper_;
  int firstSite_;
  std::vector<int> lastFacetIn_;
  std::vector<int> waiting_;
};

} // namespace

template <int D>
void FacetCut<D>::update(const PowerDiagram<D>& diagram, const Neighbours<D>& neighbours,
                         const Facets<D>& facets, const std::vector<int>& order,
                         const Execution& execution) {
  int anyCell = 0;
  while (diagram.isEmpty(anyCell)) {
    ++anyCell;
  }
  const int blockSize = std::clamp(facets.size() / 128, 1, 4096);
  batches_.resize(blockCount(facets.size(), blockSize));
  std::vector<FacetWalker<D>> walkers(execution.threads(), {diagram, neighbours});
  execution.forEachBlock(facets.size(), blockSize, [&](const Block& block) {
    Batch batch = std::move(batches_[block.index]);
    batch.corners.clear();
    batch.pieces.clear();
    int cell = batch.firstCell < diagram.cellCount() && !diagram.isEmpty(batch.firstCell)
                   ? batch.firstCell
                   : anyCell;
    for (int k = block.begin; k < block.end; ++k) {
      cell = walkers[block.worker].cut(facets.cornersOf(order[k]), order[k], cell, batch.corners,
                                       batch.pieces);
      batch.firstCell = k == block.begin ? cell : batch.firstCell;
    }
    PieceCorner<D>* next = batch.corners.data();
    for (FacetPiece<D>& piece : batch.pieces) {
      piece.corners.first = std::exchange(next, next + piece.corners.size());
    }
    batches_[block.index] = std::move(batch);
  });
  sortByCell(diagram.cellCount());
}

template <int D>
void FacetCut<D>::sortByCell(int cellCount) {
  starts_.assign(cellCount + 2, 0);
  for (const Batch& batch : batches_) {
    for (const FacetPiece<D>& piece : batch.pieces) {
      ++starts_[piece.cell + 2];
    }
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  pieces_.resize(starts_.back());
  for (const Batch& batch : batches_) {
    for (const FacetPiece<D>& piece : batch.pieces) {
      pieces_[starts_[piece.cell + 1]++] = piece;
    }
  }
}

template class FacetCut<2>;
template class FacetCut<3>;

} // namespace powercells
